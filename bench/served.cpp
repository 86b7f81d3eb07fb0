#include "bench/served.h"

#include <thread>

namespace cueseek::bench {
namespace {

/// The address that a starting server prints.
std::string await_address(const std::filesystem::path& output) {
  for (int tries = 0; tries < 3000; ++tries) {
    const std::string printed = read_file(output) + read_file(output.string() + ".err");
    if (const std::size_t at = printed.find("http://127.0.0.1:"); at != std::string::npos) {
      return printed.substr(at, printed.find_first_of("/ \n'", at + 7) - at);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  throw std::runtime_error("the server did not start");
}

}  // namespace

Served::Served(const std::filesystem::path& database)
    : process({CUESEEK_PROGRAM, "serve", "--port", "0", "--db", database},
              database.parent_path().string() + ".serve"),
      address(await_address(database.parent_path().string() + ".serve")) {}

}  // namespace cueseek::bench
