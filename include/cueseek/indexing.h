#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "cueseek/transcript.h"

namespace cueseek {

struct PutOptions {
  std::string language;  ///< Overrides what the track's id or the file says.
  std::string encoding;  ///< Overrides detection.
};

struct PutResult {
  bool created = false;             ///< False when a track was replaced.
  std::vector<std::string> tracks;  ///< The id given; a second for a file in two scripts.
  std::string format;
  std::string encoding;
  std::uint64_t cues = 0;
  std::vector<ParseWarning> warnings;
};

struct IndexProgress {
  std::uint64_t files_done = 0;
  std::uint64_t files_total = 0;
  bool merging = false;  ///< All files are stored; the segments are being built.
};

struct IndexOptions {
  bool prune = false;    ///< Remove tracks whose files are gone from the paths given.
  bool strict = false;   ///< A file with a warning fails.
  std::string prefix;    ///< Put in front of the ids of new videos.
  std::string encoding;  ///< Overrides detection.
  std::string language;  ///< For files whose name gives none.
  /// Called by one thread at a time.
  std::function<void(const IndexProgress&)> on_progress;
};

struct IndexReport {
  struct Skipped {
    std::string path;
    std::string reason;
  };
  struct Failed {
    std::string path;
    std::string error;
  };
  struct Warning {
    std::string path;
    std::size_t line = 0;  ///< From 1; 0 when it concerns the whole file.
    std::string message;
  };

  std::uint64_t indexed = 0;  ///< The three counts are of tracks.
  std::uint64_t unchanged = 0;
  std::uint64_t removed = 0;
  std::vector<Skipped> skipped;
  std::vector<Failed> failed;
  std::vector<Warning> warnings;
};

}  // namespace cueseek
