// The commands that keep running: `serve` and `index --watch`.

#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/eventually.h"
#include "tests/support/program.h"
#include "tests/support/srt.h"

namespace cueseek::testing {
namespace {

using ::testing::HasSubstr;

class Running : public ::testing::Test {
 protected:
  /// Runs a curl line, past any proxy since the environment is bare.
  [[nodiscard]] int total_from(const std::string& curl, const Launch& launch = {}) const {
    return place_.shell(curl, launch).json().value("total", -1);
  }

  [[nodiscard]] bool comes_to(const std::string& address, const std::string& word,
                              int total) const {
    return eventually(
        [&] { return total_from("curl " + address + "/v1/search?q=" + word) == total; });
  }

  Workplace place_;
};

TEST_F(Running, ServePrintsACurlLineThatFindsSomething) {
  Process server = place_.start({"serve", CUESEEK_SOURCE_DIR "/sample_subtitles", "--port", "0"});
  EXPECT_GT(total_from(server.await_line("curl ")), 0);
}

TEST_F(Running, TheCurlLineSurvivesQuotesAndNamesTheKeyWithoutShowingIt) {
  place_.write("in/a.srt",
               srt_saying("♪") + "\n2\n00:00:03,000 --> 00:00:04,000\nIt's $(C++) & more");
  const Launch keyed{.environment = {"CUESEEK_READ_KEY=a-long-enough-secret"}};
  Process server = place_.start({"serve", "in", "--port", "0"}, keyed);
  const std::string curl = server.await_line("curl ");
  EXPECT_EQ(curl.find("secret"), std::string::npos);
  EXPECT_EQ(total_from(curl, keyed), 1);
  EXPECT_EQ(total_from(curl), -1);
  server.signal(SIGTERM);
  EXPECT_THAT(server.finish().err, HasSubstr("CUESEEK_WRITE_KEY"));
}

TEST_F(Running, ASignalEndsThemCleanly) {
  place_.write("in/a.srt", srt_saying("hello"));
  for (const int signal : {SIGTERM, SIGINT}) {
    for (const Words& command :
         {Words{"serve", "--port=0"}, {"serve", "in", "--port=0"}, {"index", "in", "--watch"}}) {
      Process process = place_.start(command);
      EXPECT_NE(process.await_line(command[0] == "serve" ? "Serving" : "Indexed"), "");
      process.signal(signal);
      const Finished done = process.finish();
      EXPECT_EQ(done.exit_code, 0);
      EXPECT_EQ(done.err, "");
    }
  }
}

TEST_F(Running, OnlyServingNeedsTheHttpProgramAndItsLibraries) {
  const Finished libraries = place_.shell("ldd '" CUESEEK_PROGRAM "'");
  EXPECT_THAT(libraries.out, HasSubstr("libc.so"));
  EXPECT_THAT(libraries.out, ::testing::Not(::testing::ContainsRegex("httplib|libssl|libcrypto")));

  std::filesystem::create_symlink(CUESEEK_PROGRAM, place_ / "link");
  EXPECT_THAT(place_.shell("./link serve --help").out, HasSubstr("--port"));

  std::filesystem::copy_file(CUESEEK_PROGRAM, place_ / "alone");
  place_.write("a.srt", srt_saying("hello"));
  EXPECT_EQ(place_.shell("./alone index a.srt && ./alone search hello").exit_code, 0);
  const Finished serve = place_.shell("./alone serve --port 0");
  EXPECT_EQ(serve.exit_code, 2);
  EXPECT_THAT(serve.err, HasSubstr((place_ / "cueseek-http").string()));
}

TEST_F(Running, APortInUseIsAnError) {
  Process first = place_.start({"serve", "--port", "0"});
  const std::string address = first.await_line("http://");
  const Finished second = place_.run({"serve", "--port", address.substr(address.rfind(':') + 1)});
  EXPECT_EQ(second.exit_code, 2);
  EXPECT_THAT(second.err, HasSubstr("in use"));
}

TEST_F(Running, AServerPicksUpWhatAnotherProcessWrites) {
  Process server = place_.start({"serve", "--port", "0"});
  const std::string address = server.await_line("http://");
  place_.write("in/a.srt", srt_saying("lantern"));
  EXPECT_EQ(place_.run({"index", "in"}).exit_code, 0);
  EXPECT_TRUE(comes_to(address, "lantern", 1));
  EXPECT_EQ(place_.run({"remove", "a"}).exit_code, 0);
  EXPECT_TRUE(comes_to(address, "lantern", 0));
}

TEST_F(Running, AServerFollowsTheFolderThatHoldsItsOwnDatabase) {
  Process server = place_.start({"serve", ".", "--port", "0"});
  const std::string address = server.await_line("http://");
  place_.write("new/a.srt", srt_saying("lantern"));
  EXPECT_TRUE(comes_to(address, "lantern", 1));
}

TEST_F(Running, WatchPrintsAReportForEachChange) {
  place_.write("in/a.srt", srt_saying("hello"));
  Process watcher =
      place_.start({"index", "in", "--watch", "--poll", "--poll-interval-ms", "50", "--json"});
  EXPECT_THAT(watcher.await_line("\"indexed\":1"), HasSubstr("\"unchanged\":0"));
  place_.write("in/b.srt", srt_saying("hello"));
  EXPECT_NE(watcher.await_line("\"indexed\":1,\"unchanged\":1"), "");
  EXPECT_EQ(place_.run({"search", "hello", "--limit", "0"}).out, "2\n");
}

}  // namespace
}  // namespace cueseek::testing
