#pragma once

#include <cstdint>
#include <vector>

#include "search/hits.h"
#include "search/occurrences.h"

namespace cueseek::search {

/// The hits of one track.
struct TrackHits {
  Occurrences* occurrences = nullptr;
  std::uint32_t number = 0;  ///< In its segment.
  std::uint32_t count = 0;

  [[nodiscard]] const TrackRef& track() const { return occurrences->view().tracks[number]; }

  /// Appends its first hits from the place `from` on, until `out` holds `limit`.
  void append_first(std::size_t limit, std::uint64_t from, std::vector<Found>& out) const;
};

/// The tracks that have hits, ordered by name.
std::vector<TrackHits> tracks_with_hits(std::vector<Occurrences>& segments);

}  // namespace cueseek::search
