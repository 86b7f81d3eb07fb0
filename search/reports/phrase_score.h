#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/reports/joined_text.h"

namespace cueseek::search::reports {

/// A phrase with all its occurrences: an LCP interval.
struct Repeat {
  std::span<const Suffix> occurrences;
  std::uint32_t words = 0;
  std::span<const Lead> leads;       ///< Of the occurrences.
  std::uint32_t commonest_next = 0;  ///< The most occurrences that go on with one same word.
};

/// Of a phrase's occurrences, how many are of each kind.
struct Usage {
  double all = 0;
  double fragments = 0;  ///< Within its commonest longer phrase, or not several written words.
  double opening = 0;    ///< After punctuation.
  double closing = 0;    ///< Before punctuation.
  double broken = 0;     ///< With punctuation inside, other than commas.
};

/// Scores how telling a repeated phrase is, as docs/reports.md explains. A score depends on the
/// library's text alone, not on how that is divided into segments.
class PhraseScorer {
 public:
  PhraseScorer(const JoinedText& text, Deadline& deadline);

  /// Gives none as soon as it is clear that the score is under `least`.
  std::optional<std::int64_t> score(const Repeat& repeat, std::int64_t least);

 private:
  [[nodiscard]] double rarity(const Repeat& repeat) const;
  [[nodiscard]] Usage read_usage(const Repeat& repeat) const;
  std::uint32_t commonest_previous(std::span<const Lead> leads);

  const JoinedText& text_;
  Deadline& deadline_;
  std::vector<std::uint8_t> weights_;  // By word.
  std::vector<std::uint32_t> tally_;   // By word; all 0 between calls.
};

}  // namespace cueseek::search::reports
