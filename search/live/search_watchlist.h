#pragma once

#include <span>
#include <string>

#include "cueseek/live.h"
#include "search/snapshot.h"

namespace cueseek::search {

/// `Library::search_watchlist`, on one snapshot.
WatchlistSearchResult search_watchlist(const Snapshot& snapshot,
                                       std::span<const std::string> phrases,
                                       const WatchlistSearchRequest& request);

}  // namespace cueseek::search
