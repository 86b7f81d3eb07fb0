#include <fstream>

#include "bench/bench.h"
#include "bench/memory_folder.h"

namespace cueseek::bench {
namespace {

void measure_copies(const Setting& setting, const std::string& name, const std::vector<Cue>& cues,
                    int copies) {
  const MemoryFolder subtitles;
  const std::filesystem::path& folder = subtitles.path;
  const std::string file = format_cues(cues, TranscriptFormat::vtt);
  for (int copy = 0; copy < copies; ++copy)
    std::ofstream(folder / (std::to_string(copy) + ".vtt")) << file;
  const Build build = index_folder(folder, setting.work / "repeated");
  const Library library(build.database);
  const Samples hits = time_mix(Corpus(library, 1), [&](const std::string& query) {
    return library.search(ten_hits(query));
  });
  row({name, figure(static_cast<double>(library.stats().words)), figure(build.seconds),
       spread(hits)});
}

std::vector<Cue> one_word_repeated(std::size_t times) {
  std::vector<Cue> cues;
  for (std::int64_t start = 0; cues.size() * 10 < times; start += 3000) {
    cues.push_back({start, start + 2000, "la la la la la la la la la la"});
  }
  return cues;
}

}  // namespace

void measure_repetition(const Setting& setting) {
  begin_table("Repetitive text", {"library", "words", "index, s", "10 hits, p50 / p99 in µs"});
  measure_copies(setting, "one word, 100,000 times", one_word_repeated(100'000), 1);
  measure_copies(setting, "one word, a million times", one_word_repeated(1'000'000), 1);
  const std::vector<Cue>& cues = setting.corpus.tracks()[setting.corpus.tracks().size() / 2].cues;
  measure_copies(setting, "100 identical tracks", cues, 100);
  measure_copies(setting, "1,000 identical tracks", cues, 1000);
}

}  // namespace cueseek::bench
