#include <gmock/gmock.h>

#include <csignal>
#include <fstream>

#include "tests/support/program.h"
#include "tests/support/srt.h"

namespace cueseek::testing {
namespace {

using ::testing::HasSubstr;

constexpr const char* rolling_vtt =
    "WEBVTT\n\n00:01.000 --> 00:02.000\na storm\n\n00:02.000 --> 00:03.000\na storm\nwarning now\n";

TEST(LiveCommand, PrintsEachMatchOfStandardInputOnce) {
  const Workplace place;
  place.write("phrases.txt", "Storm\r\n\nabsent\n");
  const Finished run = place.run({"live", "-q", "storm warning", "-f", "phrases.txt", "-C", "1"},
                                 {.input = rolling_vtt});
  EXPECT_EQ(run.out, "0:01.300\tStorm\ta storm\n0:01.300\tstorm warning\ta storm warning now\n");
  EXPECT_EQ(run.exit_code, 0);
  EXPECT_EQ(place.run({"live", "-q", "absent"}, {.input = rolling_vtt}).exit_code, 1);
  EXPECT_EQ(place.run({"live", "-q", "now", "--json"}, {.input = rolling_vtt}).json()["phrase"],
            "now");
  EXPECT_FALSE(std::filesystem::exists(place / "cueseek.db"));
}

TEST(LiveCommand, FollowsAFileAsItGrowsAndWhenItIsReplaced) {
  const Workplace place;
  place.write("a.srt", srt_saying("first"));
  Process live = place.start({"live", "a.srt", "-q", "first", "-q", "first second", "-q", "third"});
  static_cast<void>(live.await_line("first"));
  std::ofstream(place / "a.srt", std::ios::app) << "\n2\n00:00:02,000 --> 00:00:03,000\nsecond\n\n";
  static_cast<void>(live.await_line("first second"));
  place.write("b.srt", srt_saying("first") + "\n2\n00:00:04,000 --> 00:00:05,000\nthird\n\n");
  std::filesystem::rename(place / "b.srt", place / "a.srt");
  static_cast<void>(live.await_line("third"));
  live.signal(SIGINT);
  const Finished run = live.finish();
  EXPECT_EQ(std::ranges::count(run.out, '\n'), 3) << run.out;
  EXPECT_EQ(run.exit_code, 0);
}

TEST(LiveCommand, FeedsAServerOrTheLibraryAndSealsAtTheEnd) {
  const Workplace place;
  const Words key{"CUESEEK_WRITE_KEY=a-long-enough-secret"};
  Process server = place.start({"serve", "--port", "0"}, {.environment = key});
  const Words feed{"live", "--server", server.await_line("http://"), "--video", "tv/news 1"};
  const Finished refused = place.run(feed, {.input = rolling_vtt});
  EXPECT_EQ(refused.exit_code, 2);
  EXPECT_THAT(refused.err, HasSubstr("write key"));
  for (int i = 0; i < 2; ++i) EXPECT_EQ(place.run(feed, {key, rolling_vtt}).exit_code, 0);
  EXPECT_EQ(place.run({"live", "--store", "--video", "own"}, {.input = rolling_vtt}).exit_code, 0);
  EXPECT_EQ(
      place.run({"search", "storm"}).out,
      "own\tund\t0:01.300\ta storm warning now\ntv/news 1\tund\t0:01.300\ta storm warning now\n");
  EXPECT_EQ(place.run({"stats", "--json"}).json()["live_tracks"], 0);
}

TEST(LiveCommand, SaysWhatIsWrong) {
  const Workplace place;
  for (const auto& [words, message] : std::map<Words, std::string>{
           {{"live"}, "nothing to do"},
           {{"live", "--store"}, "--video"},
           {{"live", "a.srt", "storm"}, "-q"},
           {{"live", "none.srt", "-q", "a"}, "none.srt"},
           {{"live", "-f", "none.txt"}, "none.txt"},
           {{"live", "--server", "nowhere", "--video", "a"}, "not an address"},
           {{"live", "-q", "a"}, "SRT and WebVTT"}}) {
    const Finished run = place.run(words, {.input = "only prose\n"});
    EXPECT_EQ(run.exit_code, 2);
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace cueseek::testing
