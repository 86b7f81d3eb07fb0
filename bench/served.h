#pragma once

#include <filesystem>
#include <string>

#include "bench/process.h"

namespace cueseek::bench {

/// `cueseek serve` on a free loopback port, ready to answer.
struct Served {
  explicit Served(const std::filesystem::path& database);

  Process process;
  std::string address;  ///< Such as "http://127.0.0.1:4242".
};

}  // namespace cueseek::bench
