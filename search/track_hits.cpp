#include "search/track_hits.h"

#include <algorithm>

namespace cueseek::search {

void TrackHits::append_first(std::size_t limit, std::uint64_t from, std::vector<Found>& out) const {
  if (out.size() >= limit) return;
  const index::Range positions = occurrences->segment().positions_of(number);
  const std::size_t wanted = std::min<std::size_t>(limit - out.size(), count);
  from = std::max(from, Match{positions.begin, 0}.place());
  for (const Match& match : occurrences->first(wanted, from, positions.end)) {
    out.push_back({&occurrences->view(), match});
  }
}

std::vector<TrackHits> tracks_with_hits(std::vector<Occurrences>& segments) {
  std::vector<TrackHits> tracks;
  for (Occurrences& occurrences : segments) {
    const auto known = static_cast<std::ptrdiff_t>(tracks.size());
    for (const auto [track, count] : occurrences.count_by_track()) {
      tracks.push_back({&occurrences, track, count});
    }
    std::ranges::inplace_merge(tracks, tracks.begin() + known, {},
                               [](const TrackHits& hits) { return hits.track().name(); });
  }
  return tracks;
}

}  // namespace cueseek::search
