#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cueseek/video.h"

namespace cueseek::store {

struct TrackRecord {
  TrackInfo info;
  std::int64_t key = 0;  ///< Of its rows. A deleted track's key may be used again.
  /// Of its encoded cues. Whatever was built from cues with this checksum is valid for the track.
  std::uint64_t checksum = 0;
};

/// A video with its tracks, without their cues.
struct VideoRecord {
  std::string id;
  VideoMetadata metadata;
  std::string media_path;
  std::vector<TrackRecord> tracks;  ///< Ordered by id.
};

}  // namespace cueseek::store
