target_sources(cueseek_search PRIVATE
  live_hits.cpp
  live_phrase.cpp
  live_search.cpp
  live_view.cpp
  phrase_set.cpp
  search_watchlist.cpp
  track_change.cpp
  track_version.cpp)
