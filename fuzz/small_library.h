#pragma once

#include "cueseek/library.h"

namespace cueseek::fuzz {

/// Gives an empty library something of each kind: merged, masked, unmerged and live tracks, dates,
/// speakers, a passage that videos share, and the watch list "w".
inline void fill(Library& library) {
  const std::string file =
      "WEBVTT\n\n00:01.000 --> 00:04.000\n<v Ann>We crossed the <00:02.000>old stone bridge\n\n"
      "00:04.000 --> 00:06.000\nthe old stone wall, the old mill. お茶\n\n"
      "01:00.000 --> 01:02.000\nThe end isn't the bridge\n";
  for (const char* video : {"a", "b", "c", "d", "e", "f"}) library.put_track(video, "en", file);
  library.merge();
  library.put_track("b", "en", file);
  library.put_track("b", "de", file);
  library.append_cues("live", "en",
                      {{0, 2000, "the old stone"}, {2000, 3000, "bridge of the town"}});
  library.update_video("a", {.url = "https://example.org/a.mp4", .date = "2024-05-01"});
  library.update_video("c", {.channel = "c", .date = "2023-01-01"});
  library.put_watchlist("w", {"the", "old stone", "bridge"});
}

}  // namespace cueseek::fuzz
