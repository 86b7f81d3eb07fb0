#include <fstream>
#include <mutex>
#include <thread>

#include "tests/library/folders/indexed_folder.h"
#include "tests/support/eventually.h"

namespace cueseek::folders {
namespace {

namespace fs = std::filesystem;
using testing::eventually;

/// The parameter tells whether to poll.
class Watching : public IndexedFolder, public ::testing::WithParamInterface<bool> {
 protected:
  void start() {
    watcher_ = std::jthread([this](const std::stop_token& stop) {
      WatchOptions options{.index = {.stop = stop}, .poll = GetParam()};
      options.poll_interval = std::chrono::milliseconds(50);
      options.on_report = [this](const IndexReport& report) {
        const std::lock_guard lock(mutex_);
        reports_.push_back(counts(report));
      };
      library_.watch({in_}, options);
    });
    ASSERT_TRUE(eventually([&] { return !reports().empty(); }));
  }

  Names reports() {
    const std::lock_guard lock(mutex_);
    return reports_;
  }

  bool comes_to(const Names& expected) {
    return eventually([&] { return tracks() == expected; });
  }

  bool reports_that(const std::string& text) {
    return eventually([&] { return reports().back().find(text) != std::string::npos; });
  }

 private:
  std::mutex mutex_;
  Names reports_;
  std::jthread watcher_;
};

TEST_P(Watching, FollowsNewChangedRenamedAndDeletedFiles) {
  start();
  say("new/deep/a.srt", "first");
  EXPECT_TRUE(comes_to({"new/deep/a|und"}));
  say("new/deep/a.srt", "second");
  EXPECT_TRUE(eventually([&] { return hits("second") == 1; }));
  fs::rename(in_ / "new", in_ / "moved");
  EXPECT_TRUE(comes_to({"moved/deep/a|und"}));
  write("moved/deep/a.info.json", R"({"title": "Named"})");
  EXPECT_TRUE(eventually([&] { return library_.video("moved/deep/a").metadata.title == "Named"; }));
  fs::remove_all(in_ / "moved");
  EXPECT_TRUE(comes_to({}));
}

TEST_P(Watching, AHalfWrittenFileIsNotTakenAsFinal) {
  start();
  std::ofstream file(in_ / "slow.srt");
  file << srt_saying("first half") << std::flush;
  say("quick.srt");
  EXPECT_TRUE(eventually([&] { return hits("hello") == 1; }));
  // Only inotify can tell that a file which has stopped growing is still open.
  EXPECT_TRUE(GetParam() || hits("first half") == 0);
  file << "\n2\n00:00:02,000 --> 00:00:03,000\nsecond half\n";
  file.close();
  EXPECT_TRUE(eventually([&] { return hits("first half second half") == 1; }));
}

TEST_P(Watching, AFolderThatGoesAwayKeepsItsTracksAndIsFollowedOnItsReturn) {
  say("a.srt");
  start();
  fs::rename(in_, scratch_ / "away");
  EXPECT_TRUE(reports_that("1 failed"));
  fs::create_directory(in_);  // As a mount point is left.
  EXPECT_TRUE(reports_that("1 warned"));
  EXPECT_THAT(tracks(), ElementsAre("a|und"));
  scratch_.write("away/b.srt", srt_saying("hello"));
  fs::rename(scratch_ / "away", in_);
  EXPECT_TRUE(comes_to({"a|und", "b|und"}));
}

TEST_P(Watching, ALastingProblemIsToldOnce) {
  write("bad.srt", "No times here.\n");
  start();
  say("a.srt");
  EXPECT_TRUE(reports_that("1 indexed"));
  EXPECT_THAT(reports(), ElementsAre("1 failed", "1 indexed"));
}

INSTANTIATE_TEST_SUITE_P(By, Watching, ::testing::Bool(),
                         [](const auto& test) { return test.param ? "polling" : "inotify"; });

}  // namespace
}  // namespace cueseek::folders
