#include <cerrno>
#include <iostream>

#include "tests/support/library_fixture.h"
#include "tests/trust/contents.h"
#include "tests/trust/faulty_disk.h"
#include "tests/trust/history.h"

namespace cueseek::testing {
namespace {

using Operation = FaultyDisk::Operation;

// Under sanitizers, which are several times as slow, only some operations are tried.
constexpr int operation_stride = CUESEEK_SANITIZED ? 5 : 1;

class DiskFaults : public ::testing::Test {
 protected:
  struct Fault {
    int cause;
    ErrorCode code;
    bool on_reads = false;  ///< Rather than on writes and syncs.
    bool lasts = false;
  };

  /// Tries each step with its first operation failing, then its second, and so on to its last.
  void fail_each_operation(const Fault& fault) {
    int faults = 0;
    std::filesystem::create_directory(scratch_ / "before");
    for (const History::Step& step : history_.steps) {
      for (int nth = 0;; nth += operation_stride, ++faults) {
        SCOPED_TRACE(step.name + ", operation " + std::to_string(nth));
        copy_folder("before", "now");
        const bool was_met = try_step(step, fault, nth);
        ASSERT_FALSE(HasFailure());
        if (!was_met) break;
      }
      copy_folder("now", "before");
    }
    EXPECT_GT(faults * operation_stride, 10 * std::ssize(history_.steps));
    std::cout << faults << (fault.on_reads ? " reads" : " writes and syncs") << " were failed\n";
  }

  /// Returns how many of the cuts lost a write that had returned, or left damage.
  int cut_power_at_each_operation() {
    struct Cut {
      FaultyDisk::Files files;
      const History::Step* step;
      bool step_returned;
    };
    std::vector<Cut> cuts;
    Random random(setting("CUESEEK_SEED", 1));
    const History::Step* step = history_.steps.data();
    const auto cut = [&](bool step_returned) {
      cuts.push_back({disk_.after_power_cut(scratch_ / "now", random), step, step_returned});
    };
    disk_.fault = [&](Operation operation) {
      if (operation != Operation::read && random.one_in(operation_stride)) cut(false);
      return 0;
    };
    std::filesystem::create_directory(scratch_ / "now");
    {
      Library library(database_, {.background = false});
      for (const History::Step& next : history_.steps) {
        (step = &next)->run(library);
        cut(true);
      }
    }
    disk_.fault = nullptr;

    int bad = 0;
    for (const Cut& one : cuts) {
      std::filesystem::remove_all(scratch_ / "now");
      scratch_.write("now/library.db", "");
      for (const auto& [name, bytes] : one.files) scratch_.write("now" / name, bytes);
      bad += is_sound_at(*one.step, one.step_returned) ? 0 : 1;
      if (bad > 0 && disk_.lies_about_syncs) return bad;
    }
    std::cout << cuts.size() << " power cuts were tried\n";
    return bad;
  }

  ScratchFolder scratch_;
  FaultyDisk disk_;
  History history_;
  std::filesystem::path database_ = scratch_ / "now/library.db";

 private:
  void copy_folder(const char* from, const char* to) const {
    std::filesystem::remove_all(scratch_ / to);
    std::filesystem::copy(scratch_ / from, scratch_ / to, std::filesystem::copy_options::recursive);
  }

  /// Returns whether there was an Nth operation, counting those of opening and closing.
  bool try_step(const History::Step& step, const Fault& fault, int nth) {
    int seen = 0;
    disk_.fault = [&](Operation operation) {
      if ((operation == Operation::read) != fault.on_reads) return 0;
      return seen++ == nth || (fault.lasts && seen > nth) ? fault.cause : 0;
    };
    std::optional<Library> library;
    bool returned = false;
    try {
      step.run(library.emplace(database_, LibraryOptions{.background = false}));
      returned = true;
    } catch (const Error& error) {
      EXPECT_EQ(error.code(), fault.code) << error.what();
    }
    if (seen <= nth) library.reset();
    const bool was_met = seen > nth;

    // A disk that takes no writes is still searched.
    if (!library || fault.on_reads) disk_.fault = nullptr;
    if (!library) library.emplace(database_, LibraryOptions{.background = false});
    if (!returned && step.may_fail_once_stored) library->refresh();
    const std::string contents = contents_of(*library);
    if (!step.may_fail_once_stored || contents != step.after) {
      EXPECT_EQ(contents, returned ? step.after : step.before);
    }

    disk_.fault = nullptr;
    if (!returned) step.run(*library);
    library.reset();
    EXPECT_THAT(damage_in(database_), ::testing::IsEmpty());
    EXPECT_EQ(contents_at(database_), step.after);
    return was_met;
  }

  [[nodiscard]] bool is_sound_at(const History::Step& step, bool step_returned) const {
    try {
      const Library library(database_, {.background = false, .on_notice = [](const auto& notice) {
                                          throw Error(ErrorCode::damaged, notice);
                                        }});
      const std::string contents = contents_of(library);
      return (contents == step.after || (!step_returned && contents == step.before)) &&
             damage_in(database_).empty();
    } catch (const Error& error) {
      std::cout << step.name << ": " << error.what() << '\n';
      return false;
    }
  }
};

TEST_F(DiskFaults, AWriteOrSyncThatFailsOnceLosesNothing) {
  fail_each_operation({EIO, ErrorCode::io});
}

TEST_F(DiskFaults, AFullDiskIsSearchedAndTakesWritesOnceThereIsRoom) {
  fail_each_operation({.cause = ENOSPC, .code = ErrorCode::storage_full, .lasts = true});
}

TEST_F(DiskFaults, AReadThatFailsNeverDisownsAStoredWrite) {
  fail_each_operation({.cause = EIO, .code = ErrorCode::io, .on_reads = true});
}

TEST_F(DiskFaults, ASearchFailsRatherThanMissAWriteThatReturned) {
  Library library(scratch_ / "library.db", {.background = false});
  bool is_synced = false;
  disk_.fault = [&](Operation operation) {
    is_synced |= operation == Operation::sync;
    return is_synced && operation == Operation::read ? EIO : 0;
  };
  library.put_track("a", "en", tide_file(1, 1));
  EXPECT_THAT([&] { (void)library.search({"tide"}); }, fails_with(ErrorCode::io));
  disk_.fault = nullptr;
  EXPECT_EQ(library.search({"tide"}).total, 1U);
}

TEST_F(DiskFaults, ABackupThatFailsLeavesTheOldOneAndNothingElse) {
  Library library(scratch_ / "library.db", {.background = false});
  library.put_track("a", "en", tide_file(1, 3));
  scratch_.write("out/copy.db", "the last backup");
  for (int nth = 0;; ++nth) {
    int seen = 0;
    disk_.fault = [&](Operation kind) {
      return kind != Operation::read && seen++ >= nth ? EDQUOT : 0;
    };
    try {
      library.backup(scratch_ / "out/copy.db", {.replace = true});
      EXPECT_GT(nth, 0);
      break;
    } catch (const Error& error) {
      ASSERT_EQ(error.code(), ErrorCode::storage_full) << error.what();
    }
    ASSERT_EQ(bytes_in(scratch_ / "out/copy.db"), "the last backup");
    ASSERT_EQ(std::distance(std::filesystem::directory_iterator(scratch_ / "out"), {}), 1);
  }
  disk_.fault = nullptr;
  EXPECT_EQ(contents_at(scratch_ / "out/copy.db"), contents_of(library));
}

TEST_F(DiskFaults, APowerCutLosesNoWriteThatReturned) {
  EXPECT_EQ(cut_power_at_each_operation(), 0);
}

TEST_F(DiskFaults, ThePowerCutsCatchADiskThatLiesAboutSyncs) {
  disk_.lies_about_syncs = true;
  EXPECT_GT(cut_power_at_each_operation(), 0);
}

}  // namespace
}  // namespace cueseek::testing
