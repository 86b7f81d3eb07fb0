#pragma once

#include <optional>

#include "search/modes/regex/reader.h"
#include "search/modes/regex/syntax.h"

namespace cueseek::search::modes {

/// Reads a class of characters if one is next: `.`, `\d`, `\p{Greek}`, `[a-z]` and the like. It is
/// widened to the folded forms of its members. A few single characters become a choice of literals.
std::optional<RegexNode> take_class(PatternReader& reader);

/// Whether a character between these two can be part of a word that stands without spaces.
constexpr bool may_be_unspaced(char32_t first, char32_t last) {
  const bool is_greek_or_cyrillic = first >= 0x370 && last <= 0x482;
  return last >= 0x300 && !is_greek_or_cyrillic;  // Combining marks start there.
}

}  // namespace cueseek::search::modes
