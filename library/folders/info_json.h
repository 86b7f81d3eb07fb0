#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cueseek/video.h"

namespace cueseek::folders {

struct VideoInfo {
  std::string id;
  VideoMetadata metadata;
};

/// Reads yt-dlp's .info.json. A field of the wrong type or form is left empty; a playlist's file
/// gives nothing. Throws `unreadable` for what is no JSON object.
std::optional<VideoInfo> parse_info_json(std::string_view bytes);

}  // namespace cueseek::folders
