#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "cueseek/library.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/srt.h"

namespace cueseek::folders {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using testing::srt_saying;

/// A library, and a folder "in" beside it.
class IndexedFolder : public ::testing::Test {
 protected:
  using Names = std::vector<std::string>;

  IndexedFolder() { std::filesystem::create_directory(in_); }

  void write(const std::string& name, std::string_view bytes) const {
    scratch_.write(in_ / name, bytes);
  }
  void say(const std::string& name, const std::string& text = "hello") const {
    write(name, srt_saying(text));
  }
  IndexReport index(const IndexOptions& options = {}) { return library_.index({in_}, options); }

  /// "video|track" of every track.
  static Names tracks_of(const Library& library) {
    Names names;
    for (const Video& video : library.videos({}, max_page_size).videos) {
      for (const TrackInfo& track : video.tracks) names.push_back(video.id + '|' + track.id);
    }
    return names;
  }
  [[nodiscard]] Names tracks() const { return tracks_of(library_); }

  [[nodiscard]] std::uint64_t hits(const std::string& phrase) const {
    return library_.search({.query = phrase}).total;
  }
  [[nodiscard]] std::string language_of(const std::string& video) const {
    return library_.video(video).tracks.front().language;
  }

  /// The counts that are not zero: "2 indexed, 1 failed".
  static std::string counts(const IndexReport& report) {
    std::string text;
    const auto add = [&](std::uint64_t count, const char* name) {
      if (count > 0) text += (text.empty() ? "" : ", ") + std::to_string(count) + ' ' + name;
    };
    add(report.indexed, "indexed");
    add(report.unchanged, "unchanged");
    add(report.removed, "removed");
    add(report.skipped.size(), "skipped");
    add(report.failed.size(), "failed");
    add(report.warnings.size(), "warned");
    return text;
  }

  testing::ScratchFolder scratch_;
  std::filesystem::path in_ = scratch_ / "in";
  Library library_{scratch_ / "library.db", {.background = false}};
};

}  // namespace cueseek::folders
