// Everything at once. `scripts/test tsan` runs this under ThreadSanitizer.

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <functional>
#include <thread>

#include "cueseek/library.h"
#include "tests/support/eventually.h"
#include "tests/support/scratch_folder.h"

namespace cueseek::testing {
namespace {

constexpr int videos_each = 4;
constexpr int cues_each = 30;
constexpr int appends = 60;
constexpr int replacements = 40;

/// Every version says "low tide" equally often, so totals hold whichever a search sees.
std::string version_of_track(int version) {
  std::vector<Cue> cues;
  for (std::int64_t i = 0; i < cues_each; ++i) {
    cues.push_back({i * 1000, i * 1000 + 900,
                    "low tide at mark " + std::to_string(version) + " gauge " + std::to_string(i)});
  }
  return format_cues(cues, TranscriptFormat::srt);
}

void replace_tracks(Library& library, const std::string& prefix, int times) {
  for (int i = 0; i < times; ++i) {
    const std::string video = prefix + std::to_string(i % videos_each);
    library.put_track(video, "en", version_of_track(i));
    EXPECT_EQ(library.search({"mark " + std::to_string(i), {}, {.videos = {video}}}).total,
              cues_each);
    if (i % 8 == 3) library.update_video(video, {.title = std::to_string(i)});
    if (i % 16 == 7) library.merge();
  }
}

void append_storms(Library& library, const std::string& video) {
  for (std::int64_t i = 0; i < appends; ++i) {
    library.append_cues(video, "en", {{i * 1000, i * 1000 + 900, "storm warning now"}},
                        {.rolling = Rolling::never});
    EXPECT_EQ(library.search({"storm warning", {}, {.videos = {video}}}).total, i + 1);
  }
}

void expect_steady_answers(const Library& library, std::uint64_t& storms) {
  constexpr std::uint64_t tides = 3 * videos_each * cues_each;
  for (const Mode mode : {Mode::phrase, Mode::fuzzy, Mode::regex, Mode::substring, Mode::query}) {
    EXPECT_EQ(library.search({"low tide", mode}).total, tides);
    const std::uint64_t now = library.search({"storm warning", mode}).total;
    EXPECT_GE(now, std::exchange(storms, now));
  }
  EXPECT_EQ(library.search_videos({"low tide"}).total, 3 * videos_each);
  EXPECT_EQ(library.cues("here0", "en").size(), cues_each);
  EXPECT_FALSE(library.suggest({"low "}).suggestions.empty());
}

void expect_every_event(Subscription& subscription) {
  int hits = 0;
  EXPECT_TRUE(eventually([&] {
    for (const Event& event : subscription.next(std::chrono::milliseconds(50))) {
      EXPECT_EQ(event.kind, Event::Kind::hit);
      ++hits;
    }
    return hits >= 2 * appends;
  }));
  EXPECT_EQ(hits, 2 * appends);
}

class Concurrency : public ::testing::Test {
 protected:
  Concurrency() {
    Library library(database_, {.background = false});
    for (const char* prefix : {"here", "there"}) replace_tracks(library, prefix, videos_each);
    index_files(library, 0);
    library.put_watchlist("weather", {"storm warning"});
  }

  void index_files(Library& library, int version) const {
    for (int i = 0; i < videos_each; ++i) {
      scratch_.write("in/" + std::to_string(i) + ".srt", version_of_track(version));
    }
    EXPECT_EQ(library.index({scratch_ / "in"}).indexed, videos_each);
  }

  /// It begins once the first has subscribed.
  [[noreturn]] void be_second_process() const {
    EXPECT_NO_THROW({
      Library library(database_, options_);
      EXPECT_TRUE(eventually([&] { return library.watchlists().size() > 1; }));
      const std::jthread appender([&] { append_storms(library, "far"); });
      replace_tracks(library, "there", replacements);
    });
    std::fflush(stdout);
    ::_exit(HasFailure() ? 1 : 0);
  }

  ScratchFolder scratch_;
  std::filesystem::path database_ = scratch_ / "library.db";
  LibraryOptions options_{.on_notice = [](const std::string& notice) { ADD_FAILURE() << notice; },
                          .seal_after = std::chrono::milliseconds(1)};
};

TEST_F(Concurrency, ReadersWritersSubscribersMergesAndASecondProcessAgree) {
  const pid_t second = ::fork();
  if (second == 0) be_second_process();

  Library library(database_, options_);
  Subscription by_phrase = library.subscribe({.phrases = {"storm warning"}});
  Subscription by_list = library.subscribe({.watchlist = "weather"});
  library.put_watchlist("begin", {"now"});
  {
    const auto read = [&](const std::stop_token& stop) {
      for (std::uint64_t storms = 0; !stop.stop_requested() && !HasFailure();) {
        expect_steady_answers(library, storms);
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    };
    const std::array readers{std::jthread(read), std::jthread(read)};
    const std::array workers{std::jthread([&] { replace_tracks(library, "here", replacements); }),
                             std::jthread([&] { append_storms(library, "near"); }),
                             std::jthread([&] { expect_every_event(by_phrase); }),
                             std::jthread([&] { expect_every_event(by_list); }), std::jthread([&] {
                               for (const int version : {10, 200, 3000}) {
                                 index_files(library, version);
                                 library.backup(scratch_ / "copy.db", {.replace = true});
                                 EXPECT_TRUE(Library::check(scratch_ / "copy.db").ok());
                                 EXPECT_TRUE(Library::check(database_).ok());
                               }
                             })};
  }
  int status = -1;
  ::waitpid(second, &status, 0);
  EXPECT_EQ(status, 0);
  library.merge();
  EXPECT_EQ(library.search({"storm warning"}).total, 2 * appends);
  EXPECT_TRUE(Library::check(database_).ok());
}

}  // namespace
}  // namespace cueseek::testing
