#pragma once

#include <string>
#include <vector>

#include "library/folders/walk.h"

namespace cueseek::folders {

/// The files that hold one track, each in another format.
struct TrackFiles {
  std::string id;
  std::string language;  ///< As the name gives it, or empty.
  std::vector<const FoundFile*> files;
};

/// The files that belong to one video. It points into the walk that it was made from.
struct VideoFiles {
  std::string place;            ///< The way from the root to the video: "walks/river".
  std::string folder_language;  ///< Of a folder on that way, the root included; or empty.
  std::vector<TrackFiles> tracks;
  const FoundFile* media = nullptr;      ///< The one that a browser is likeliest to play.
  const FoundFile* container = nullptr;  ///< A media file to look for text tracks in.
  const FoundFile* info = nullptr;
};

/// Sorts the files of a walk into videos, in time linear in their number. Of a root that names
/// files, only those files' tracks are kept; a media file stands for all tracks of its video.
std::vector<VideoFiles> group_into_videos(const Walk& walk, const std::vector<Root>& roots);

}  // namespace cueseek::folders
