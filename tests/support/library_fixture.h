#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "cueseek/library.h"
#include "tests/support/naive_library.h"
#include "tests/support/scratch_folder.h"

namespace cueseek::testing {

/// Matches a callable that throws an `Error` with this code and words.
inline auto fails_with(ErrorCode code, const std::string& words = "") {
  return ::testing::Throws<Error>(
      ::testing::AllOf(::testing::Property(&Error::code, code),
                       ::testing::Property(&Error::what, ::testing::HasSubstr(words))));
}

/// A new library without background threads, so that a test decides when it merges.
class LibraryFixture : public ::testing::Test {
 protected:
  LibraryFixture() {
    options.background = false;
    options.on_notice = [this](const std::string& notice) { notices.push_back(notice); };
    reopen();
  }

  void reopen() {
    library.reset();
    library.emplace(database, options);
  }

  void put(const std::string& video, const std::vector<Cue>& cues,
           const std::string& track = "en") {
    library->put_track(video, track, format_cues(cues, TranscriptFormat::vtt));
  }
  /// A track of one cue.
  void say(const std::string& video, const std::string& text) { put(video, {{1000, 3000, text}}); }

  std::uint64_t count(const std::string& query, Mode mode = Mode::phrase) {
    return library->search({.query = query, .mode = mode, .limit = 0}).total;
  }
  Hit first_hit(const SearchRequest& request) { return library->search(request).hits.at(0); }

  [[nodiscard]] std::vector<std::filesystem::path> segment_files() const {
    std::vector<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(segments)) {
      if (entry.path().extension() == ".seg") files.push_back(entry.path());
    }
    return files;
  }

  ScratchFolder scratch;
  std::filesystem::path database = scratch / "library.db";
  std::filesystem::path segments = scratch / "library.db.segments";
  std::vector<std::string> notices;
  LibraryOptions options;
  std::optional<Library> library;
};

}  // namespace cueseek::testing
