#pragma once

#include <span>

#include "library/folders/read_video.h"

namespace cueseek::folders {

/// Reads subtitle files that compete for a track, and leaves the track with the best of them.
void read_subtitle_files(std::span<FileReading> rivals, const VideoFiles& video,
                         const ReadSettings& settings);

/// Reads the text tracks of a media file, but not those that a file beside it holds too.
void read_media_file(FileReading& media, const VideoFiles& video, const ReadSettings& settings);

}  // namespace cueseek::folders
