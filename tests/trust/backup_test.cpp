#include <thread>

#include "tests/support/program.h"
#include "tests/trust/stocked_library.h"

namespace cueseek::testing {
namespace {

class Backup : public StockedLibrary {
 protected:
  Backup() { std::filesystem::create_directory(scratch / "out"); }

  [[nodiscard]] std::ptrdiff_t files_out() const {
    return std::distance(std::filesystem::directory_iterator(scratch / "out"), {});
  }

  std::filesystem::path copy = scratch / "out/copy.db";
};

TEST_F(Backup, TheCopyIsOneFileThatWorksAsTheLibraryDid) {
  using std::filesystem::perms;
  std::filesystem::permissions(database, perms::owner_read | perms::owner_write);
  const BackupResult result = library->backup(copy);
  EXPECT_EQ(std::tuple(result.videos, result.tracks), std::tuple(4, 4));
  EXPECT_EQ(result.bytes, std::filesystem::file_size(copy));
  EXPECT_EQ(files_out(), 1);
  EXPECT_EQ(std::filesystem::status(copy).permissions(), perms::owner_read | perms::owner_write);

  Library restored(copy, {.background = false});
  EXPECT_EQ(contents_of(restored), sound);
  EXPECT_EQ(restored.append_cues("live", "en", tide_cues(4, 7)).appended, 1U);
  EXPECT_TRUE(std::filesystem::exists(scratch / "out/copy.db-wal"));
}

TEST_F(Backup, ACopyMadeUnderWritesHoldsOneMoment) {
  const Workplace place;
  std::atomic<int> written = 0;
  const std::jthread writer([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); ++written) {
      for (const char* video : {"first", "second"}) {
        library->append_cues(video, "en", tide_cues(7, 1, written));
      }
    }
  });
  for (int round = 0; round < 3; ++round) {
    const std::uint64_t before = written;
    ASSERT_EQ(place.run({"backup", "--db", database, "--force", copy}).exit_code, 0);
    EXPECT_THAT(damage_in(copy), ::testing::IsEmpty());
    const Library restored(copy, {.background = false});
    const auto cues_of = [&](const char* video) {
      return restored.search({.query = "tide", .filter = {.videos = {video}}}).total;
    };
    EXPECT_GE(cues_of("second"), before);
    EXPECT_LE(cues_of("first") - cues_of("second"), 1U);
  }
}

TEST_F(Backup, NothingIsOverwrittenUnaskedAndTheLibraryNever) {
  scratch.write(copy, "notes");
  EXPECT_THAT([&] { library->backup(copy); }, fails_with(ErrorCode::invalid_argument, "exists"));
  EXPECT_EQ(bytes_in(copy), "notes");

  std::filesystem::create_symlink(database, scratch / "link");
  const Library other(scratch / "other.db", {.background = false});
  const std::vector<std::pair<std::filesystem::path, std::string>> refused{
      {database, "library itself"},
      {scratch / "out/../library.db-wal", "library itself"},
      {scratch / "link", "library itself"},
      {segment_files().at(0), "library itself"},
      {scratch / "other.db", "is open"},
      {scratch / "out", "folder"},
      {"", "empty"}};
  for (const auto& target : refused) {
    EXPECT_THAT([&] { library->backup(target.first, {.replace = true}); },
                fails_with(ErrorCode::invalid_argument, target.second));
  }
  EXPECT_THAT([&] { library->backup(scratch / "none/a.db"); }, fails_with(ErrorCode::not_found));
  EXPECT_EQ(contents_at(database), sound);
}

TEST_F(Backup, AStoppedOneLeavesNothingAndClearsUpAfterAKilledOne) {
  scratch.write("out/.cueseek-draft-killed/lock", "");
  scratch.write("out/.cueseek-draft-killed/copy", "half a copy");
  std::stop_source source;
  source.request_stop();
  EXPECT_THAT([&] { library->backup(copy, {.stop = source.get_token()}); },
              fails_with(ErrorCode::io, "interrupted"));
  EXPECT_EQ(files_out(), 0);
}

}  // namespace
}  // namespace cueseek::testing
