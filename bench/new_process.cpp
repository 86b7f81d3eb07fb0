#include "bench/bench.h"
#include "bench/memory_folder.h"
#include "bench/process.h"

namespace cueseek::bench {

void measure_new_process(const Setting& setting) {
  const MemoryFolder outputs;
  Samples ours;
  Samples ripgrep;
  const auto run = [&](const std::vector<std::string>& command) {
    Process(command, outputs.path / "out").wait();
    return 0;
  };
  for (const std::string& query : setting.corpus.draw_mix(60, 4)) {
    ours.time([&] {
      return run({CUESEEK_PROGRAM, "search", "--db", setting.build.database, "--", query});
    });
    ripgrep.time([&] { return run({"rg", "-iF", "--no-ignore", "-e", query, setting.subtitles}); });
  }
  begin_table("One search as a new process, page cache warm",
              {"program", "p50 / p99 in µs", "p50 against cueseek"});
  row({"cueseek search", spread(ours), times(1)});
  row({"ripgrep", spread(ripgrep), times(ripgrep.p50() / ours.p50())});
}

}  // namespace cueseek::bench
