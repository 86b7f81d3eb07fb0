#pragma once

#include <cstddef>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "library/folders/walk.h"

// Subtitle tracks inside Matroska and MP4 files, read through the ffprobe and ffmpeg programs.
namespace cueseek::folders {

/// Going by the extension.
bool may_hold_text_tracks(std::string_view path);

bool ffmpeg_is_installed();

struct EmbeddedTrack {
  int stream = 0;        ///< As ffmpeg numbers it.
  std::string id;        ///< "eng", "eng.forced", "eng.2". Unique within the file.
  std::string language;  ///< Canonical, or empty.
  std::string codec;
  bool is_text = false;
};

/// Throws `unreadable` when ffprobe finds no Matroska or MP4 in the file.
std::vector<EmbeddedTrack> probe_tracks(const FoundFile& media, const std::stop_token& stop);

/// Each of the text tracks as the bytes of a subtitle file, from one pass over the media.
std::vector<std::string> extract_tracks(const FoundFile& media,
                                        const std::vector<EmbeddedTrack>& tracks,
                                        std::size_t max_bytes, const std::stop_token& stop);

}  // namespace cueseek::folders
