#pragma once

#include <string_view>

#include "search/modes/regex/syntax.h"

namespace cueseek::search::modes {

/// Rewrites the literal text of a pattern to fit folded words that are joined by spaces.
RegexNode fold_regex(RegexNode pattern);

/// Whether `next` adds no character to `letter` once both are folded, as an accent adds none.
/// A repeat then applies to the two together, as it would in another normal form.
bool melts_into(std::string_view letter, std::string_view next);

}  // namespace cueseek::search::modes
