#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

// RE2 keeps its own syntax tree private, and both folding and planning need one.
namespace cueseek::search::modes {

inline constexpr std::uint32_t unbounded = std::numeric_limits<std::uint32_t>::max();

struct RegexNode {
  enum class Kind {
    literal,     ///< `text` is plain text.
    characters,  ///< `text` is RE2's source for one character of a class.
    empty,       ///< `text` is the source of an assertion, or of flags such as `(?U)`.
    sequence,
    choice,  ///< `text` opens the group.
    repeat,  ///< `text` is the operator.
  };

  Kind kind = Kind::sequence;
  std::string text;
  std::vector<RegexNode> parts;
  std::uint32_t least = 0;  ///< Of a repeat.
  std::uint32_t most = 0;
  bool has_space = false;  ///< Of a class.
  bool may_be_unspaced = false;
};

/// Throws `invalid_argument`, naming the position and what was expected there.
RegexNode parse_regex(std::string_view pattern);

/// The tree in RE2's syntax.
std::string source_of(const RegexNode& node);

}  // namespace cueseek::search::modes
