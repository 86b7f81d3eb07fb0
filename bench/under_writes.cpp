#include <thread>

#include "bench/bench.h"

namespace cueseek::bench {

Samples search_for(double seconds, const Library& library,
                   const std::vector<std::string>& queries) {
  Samples samples;
  for (const Stopwatch watch; watch.seconds() < seconds;) {
    const SearchRequest request = ten_hits(queries[samples.size() % queries.size()]);
    samples.time([&] { return library.search(request); });
  }
  return samples;
}

void measure_under_writes(const Setting& setting) {
  constexpr double seconds = 10;
  Library library(setting.copy_library("writes"));
  const std::vector<std::string> queries = setting.corpus.draw_mix(100'000, 6);
  const Samples idle = search_for(seconds / 2, library, queries);

  // Twenty a second: every other one replaces a track, which masks it in its segment.
  Samples puts;
  std::jthread writer([&](const std::stop_token& stop) {
    const std::vector<Corpus::Track>& tracks = setting.corpus.tracks();
    std::mt19937 random(7);
    for (auto due = std::chrono::steady_clock::now(); !stop.stop_requested();) {
      const Corpus::Track& target = tracks[random() % tracks.size()];
      const std::string file =
          format_cues(tracks[random() % tracks.size()].cues, TranscriptFormat::vtt);
      const std::string video = target.video + (puts.size() % 2 == 0 ? "" : " again");
      puts.time([&] { return library.put_track(video, target.id, file); });
      std::this_thread::sleep_until(due += std::chrono::milliseconds(50));
    }
  });
  const Samples busy = search_for(seconds, library, queries);
  writer.request_stop();
  writer.join();

  begin_table("Searching while tracks are added, replaced and merged",
              {"library", "search p50 / p99 in µs", "p99 against idle", "write p50 / p99 in µs"});
  row({"idle", spread(idle), times(1), ""});
  row({figure(static_cast<double>(puts.size()) / seconds) + " writes a second", spread(busy),
       times(busy.p99() / idle.p99()), spread(puts)});
}

}  // namespace cueseek::bench
