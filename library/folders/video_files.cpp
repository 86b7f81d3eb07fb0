#include "library/folders/video_files.h"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "library/folders/embedded_tracks.h"

namespace cueseek::folders {
namespace {

/// Lower is better.
std::size_t playability(const FoundFile& media) {
  constexpr std::array<std::string_view, 5> best_first{"mp4", "webm", "m4v", "mkv", "mov"};
  return std::ranges::find(best_first, extension_of(media.path)) - best_first.begin();
}

std::string without_subs_folders(std::string_view way) {
  if (way.empty()) return {};
  const std::string above = without_subs_folders(parent_of(way));
  return is_subs_folder(name_of(way)) ? above : join_path(above, name_of(way));
}

class Grouper {
 public:
  explicit Grouper(const std::vector<Root>& roots) : roots_(roots) {}

  std::vector<VideoFiles> run(const Walk& walk) && {
    for (const FoundFile& file : walk.files) {
      if (file.kind == FileKind::media) add_media(file);
    }
    for (const FoundFile& file : walk.files) {
      if (file.kind == FileKind::subtitles) add_subtitles(file);
    }
    for (const FoundFile& file : walk.files) {
      if (file.kind != FileKind::info) continue;
      const auto found = by_place_.find(key(file, own_place(file)));
      if (found != by_place_.end()) videos_[found->second].files.info = &file;
    }
    std::vector<VideoFiles> result;
    for (Video& video : videos_) {
      if (!video.whole) keep_named_tracks(video.files);
      if (video.files.tracks.empty() && video.files.container == nullptr) continue;
      result.push_back(std::move(video.files));
    }
    return result;
  }

 private:
  struct Video {
    VideoFiles files;
    bool whole = false;  // All its files are asked for.
  };

  static std::string key(const FoundFile& file, std::string_view place) {
    return std::to_string(file.root) + ':' + std::string(place);
  }

  static std::string own_place(const FoundFile& file) {
    return join_path(without_subs_folders(file.folder), stem_of(name_of(file.path)));
  }

  static void keep_named_tracks(VideoFiles& video) {
    video.container = nullptr;
    for (TrackFiles& track : video.tracks) {
      std::erase_if(track.files, [](const FoundFile* file) { return !file->named; });
    }
    std::erase_if(video.tracks, [](const TrackFiles& track) { return track.files.empty(); });
  }

  Video& video_at(const FoundFile& file, const std::string& place) {
    const auto [found, is_new] = by_place_.try_emplace(key(file, place), videos_.size());
    if (is_new) {
      const Root& root = roots_[file.root];
      videos_.push_back(
          {{place, language_of(join_path(name_of(root.path), file.folder))}, root.files.empty()});
    }
    return videos_[found->second];
  }

  const std::string& language_of(const std::string& way) {
    const auto [found, is_new] = folder_languages_.try_emplace(way);
    if (is_new) found->second = folder_language(way);
    return found->second;
  }

  void add_media(const FoundFile& file) {
    const std::string place = own_place(file);
    Video& video = video_at(file, place);
    video.whole = video.whole || file.named;
    const FoundFile*& media = video.files.media;
    if (media == nullptr || playability(file) < playability(*media)) media = &file;
    if (video.files.container == nullptr && may_hold_text_tracks(file.path)) {
      video.files.container = &file;
    }

    const std::string stem(name_of(place));
    if (stem.ends_with("sample") || stem.ends_with("trailer")) return;
    const auto [sole, is_first] = sole_media_.try_emplace(key(file, parent_of(place)), stem);
    if (!is_first && sole->second != stem) sole->second.clear();
  }

  void add_subtitles(const FoundFile& file) {
    auto [place, name] = locate(file);
    std::vector<TrackFiles>& tracks = video_at(file, place).files.tracks;
    std::string id = escape_id(name.track);
    const auto [found, is_new] =
        track_numbers_.try_emplace(key(file, place) + '/' + id, tracks.size());
    if (is_new) tracks.push_back({std::move(id), std::move(name.language), {}});
    tracks[found->second].files.push_back(&file);
  }

  /// The place of a subtitle file's video, and the file's track.
  std::pair<std::string, TrackName> locate(const FoundFile& file) const {
    const std::string folder = without_subs_folders(file.folder);
    const auto has_media_at = [&](std::string_view place) {
      const auto found = by_place_.find(key(file, place));
      return found != by_place_.end() && videos_[found->second].files.media != nullptr;
    };
    const auto has_media = [&](std::string_view stem) {
      return has_media_at(join_path(folder, stem));
    };

    const bool in_subs = is_subs_folder(name_of(file.folder));
    const bool in_episode = is_subs_folder(name_of(parent_of(file.folder)));
    const std::string stem(stem_of(name_of(file.path)));
    if ((in_subs || in_episode) && !has_media(stem)) {
      std::string language = bare_track_language(stem);
      if (!language.empty() || (in_episode && has_media_at(folder))) {
        return {in_subs ? place_of_film(file, folder) : folder, {"", stem, std::move(language)}};
      }
    }
    TrackName name = split_track_name(name_of(file.path), has_media);
    // Subs/<episode>/<episode>.en.srt
    const bool repeats_folder = in_episode && name.video == name_of(folder);
    return {repeats_folder ? folder : join_path(folder, name.video), std::move(name)};
  }

  /// Subs/English.srt belongs to the one film of its folder, or else to the folder.
  std::string place_of_film(const FoundFile& file, const std::string& folder) const {
    const auto sole = sole_media_.find(key(file, folder));
    if (sole != sole_media_.end() && !sole->second.empty()) return join_path(folder, sole->second);
    return folder.empty() ? std::string(name_of(roots_[file.root].path)) : folder;
  }

  const std::vector<Root>& roots_;
  std::vector<Video> videos_;
  std::unordered_map<std::string, std::size_t> by_place_;
  std::unordered_map<std::string, std::size_t> track_numbers_;
  std::unordered_map<std::string, std::string> sole_media_;  // By folder; empty for several.
  std::unordered_map<std::string, std::string> folder_languages_;
};

}  // namespace

std::vector<VideoFiles> group_into_videos(const Walk& walk, const std::vector<Root>& roots) {
  return Grouper(roots).run(walk);
}

}  // namespace cueseek::folders
