cueseek_layer(search
  SOURCES
    cursor.cpp
    dates.cpp
    hit_url.cpp
    hits.cpp
    list_videos.cpp
    masked_ranks.cpp
    matcher.cpp
    occurrences.cpp
    phrase_matcher.cpp
    ranges.cpp
    run_plans.cpp
    run_scanner.cpp
    search_hits.cpp
    search_videos.cpp
    seek.cpp
    selection.cpp
    snapshot.cpp
    track_filter.cpp
    track_hits.cpp
  LINKS cueseek_store cueseek_index cueseek_parsers)

add_subdirectory(modes)
