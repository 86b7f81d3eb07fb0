#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "search/modes/regex/syntax.h"

namespace cueseek::search::modes {

/// The most that a part of a pattern can match, in what it takes to get from word to word.
/// Either may be `unbounded`.
struct Reach {
  std::uint32_t spaces = 0;
  std::uint32_t unspaced = 0;  ///< Characters that may belong to words without spaces between.
};

Reach operator+(Reach a, Reach b);

/// Every match holds one of the texts, and reaches no further from it than this.
struct Clue {
  std::vector<std::string> texts;  ///< None is all spaces.
  Reach before;
  Reach after;
};

struct RegexAnalysis {
  std::vector<Clue> clues;  ///< The most promising first.
  Reach reach;
  bool is_anchored = false;  ///< Whether it tests for the start or end of the text.
  std::uint32_t size = 0;    ///< Characters and classes, with counted repeats written out.
};

/// Takes a folded pattern.
RegexAnalysis analyse_regex(const RegexNode& pattern);

}  // namespace cueseek::search::modes
