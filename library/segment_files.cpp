#include "library/segment_files.h"

#include <algorithm>

namespace cueseek::library {

std::shared_ptr<const index::Segment> SegmentFiles::open(const std::string& name) {
  try {
    std::shared_ptr<const index::Segment> segment = folder_.open(name);
    // A library that stays open checks it all now, which also maps its pages before any search.
    if (settings_.options.background) segment->checker().check_all();
    return segment;
  } catch (const Error& error) {
    const bool was_merged_away = error.code() == ErrorCode::not_found;
    if (!was_merged_away) settings_.notice(std::string(error.what()) + "; rebuilding it");
    return nullptr;
  }
}

// Another process may finish a merge meanwhile, so look until the folder holds still.
bool SegmentFiles::rescan() {
  for (bool changed = false;; changed = true) {
    const std::vector<std::string> names = folder_.list();
    const auto is_listed = [](const std::string& name, const auto& file) {
      return name == file.first;
    };
    if (std::ranges::equal(names, files_, is_listed)) return changed;
    decltype(files_) files;
    for (const std::string& name : names) {
      const auto known = files_.find(name);
      files[name] = known != files_.end() ? known->second : open(name);
    }
    files_ = std::move(files);
  }
}

std::vector<std::shared_ptr<const index::Segment>> SegmentFiles::segments() const {
  std::vector<std::shared_ptr<const index::Segment>> sound;
  for (const auto& [name, segment] : files_) {
    if (segment) sound.push_back(segment);
  }
  return sound;
}

void SegmentFiles::reject(const index::SegmentDamaged& damage) {
  const auto file = files_.find(damage.segment());
  if (file == files_.end() || !file->second) return;
  file->second = nullptr;
  settings_.notice(std::string(damage.what()) + "; rebuilding it");
}

void SegmentFiles::keep_only(const std::vector<const index::Segment*>& used,
                             const store::MergeLock& /*lock*/) {
  std::erase_if(files_, [&](const auto& file) {
    if (std::ranges::find(used, file.second.get()) != used.end()) return false;
    folder_.remove(file.first);
    return true;
  });
}

}  // namespace cueseek::library
