#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "cueseek/library.h"
#include "server/server.h"
#include "tests/server/problem_matcher.h"
#include "tests/support/scratch_folder.h"

namespace cueseek::testing {

/// A server on a real library of three videos, each of which says "bridge":
///
///     walks/river  en  three times; channel Walks, 2024-05-01, tag water, with a url
///     town         en  once, with word times and the speaker Ann; 2023-01-01
///                  de  never
///     zoo          en  twice
class ApiFixture : public ::testing::Test {
 protected:
  static constexpr const char* short_srt = "1\n00:00:01,000 --> 00:00:02,000\nfresh words\n";

  ApiFixture();
  ~ApiFixture() override { stop(); }

  /// Starts a server with `options`, in place of any that runs. `call` does so if none does.
  void start();
  void stop();
  /// Starts a server if none runs.
  int port();

  Response call(std::string_view method, std::string_view target, std::string_view body = {},
                const HeaderLines& headers = {});
  Response get(std::string_view target, const HeaderLines& headers = {}) {
    return call("GET", target, {}, headers);
  }
  /// Throws unless the status is 200.
  Json get_json(std::string_view target);

  /// Indexes the video "film", whose media file holds `bytes`, and returns that file.
  std::filesystem::path index_film(const std::string& bytes);

  /// The `field` of each of `items`.
  static Json each(const Json& items, const char* field);

  ScratchFolder folder;
  std::unique_ptr<Library> library;
  server::ServerOptions options{.port = 0};
  std::unique_ptr<server::Server> server;

 private:
  int port_ = 0;
  std::thread thread_;
};

}  // namespace cueseek::testing
