#pragma once

#include <cstddef>
#include <string_view>

namespace cueseek::index {

/// Where the apostrophe belongs in an English contraction that was written without it
/// ("youre": 3), or 0 for any other folded word. `word` is not empty.
std::size_t missing_apostrophe(std::string_view word);

}  // namespace cueseek::index
