#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "index/segment.h"
#include "index/segment_writer.h"
#include "store/file.h"

namespace cueseek::store {

/// The right to add segment files, held by one thread of one process at a time.
struct MergeLock {
  File file;
};

/// The folder of segment files beside a database. It has no manifest: each segment lists the
/// checksums of its tracks, and counts for exactly those that the database still has.
class SegmentFolder {
 public:
  explicit SegmentFolder(const std::filesystem::path& database);

  /// File names, newest first. A name is never used again for other content.
  [[nodiscard]] std::vector<std::string> list() const;

  /// Maps a segment. Throws `not_found`, `damaged` or `incompatible`.
  [[nodiscard]] std::shared_ptr<const index::Segment> open(const std::string& name) const;

  /// Nothing if another holds it. Throws if the folder cannot be written.
  [[nodiscard]] std::optional<MergeLock> try_lock() const;

  /// Stores what `build` gives its sink as the newest segment, whole or not at all.
  void add(const MergeLock& lock, const std::function<void(const index::ByteSink&)>& build) const;

  /// Whoever has the segment open keeps reading it.
  void remove(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

}  // namespace cueseek::store
