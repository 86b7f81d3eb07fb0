#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "cueseek/reports.h"
#include "tests/support/naive_library.h"

// The reports' oracles. They read every word, and know nothing of suffixes or fingerprints.
namespace cueseek::testing {

std::vector<Suggestion> naive_suggestions(const NaiveLibrary& library,
                                          const SuggestRequest& request);

/// By falling count, then by first occurrence and length.
std::vector<Phrase> naive_phrases(const NaiveLibrary& library, const PhrasesRequest& request);

struct NaiveReuse {
  struct Pair {
    Passage passage;
    std::size_t here_position;
    std::size_t there_position;
  };
  /// Every maximal match, in the order of the report.
  std::vector<Pair> pairs;
};

NaiveReuse naive_reuse(const NaiveLibrary& library, const std::string& video,
                       const ReuseRequest& request);

/// The tracks on one side of some pairs, by name, each with the words that the pairs cover.
std::vector<TrackCoverage> naive_coverage(const NaiveLibrary& library,
                                          const std::vector<NaiveReuse::Pair>& pairs, bool is_here);

}  // namespace cueseek::testing

namespace cueseek {

void PrintTo(const Suggestion& suggestion, std::ostream* out);
void PrintTo(const Phrase& phrase, std::ostream* out);
void PrintTo(const Passage& passage, std::ostream* out);

}  // namespace cueseek
