#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "index/range.h"
#include "search/deadline.h"
#include "search/modes/regex/analysis.h"

namespace re2 {
class RE2;
}

namespace cueseek::search::modes {

/// A pattern, folded and compiled.
class RegexProgram {
 public:
  /// Throws `invalid_argument` for a pattern that is empty, malformed or too large.
  explicit RegexProgram(std::string_view pattern);
  ~RegexProgram();

  [[nodiscard]] const RegexAnalysis& analysis() const { return analysis_; }
  /// What RE2 was given.
  [[nodiscard]] const std::string& source() const;

  /// The next match within `bytes` of `text` that is more than spaces, without the spaces at its
  /// ends. Moves `bytes.begin` past it. Assertions see all of `text`.
  std::optional<index::Range> next_match(std::string_view text, index::Range& bytes,
                                         Deadline& deadline) const;

  /// Whether `next_match` would find anything in a text without spaces.
  [[nodiscard]] bool matches_in_word(std::string_view word, Deadline& deadline) const;

 private:
  RegexAnalysis analysis_;
  std::unique_ptr<re2::RE2> compiled_;
};

}  // namespace cueseek::search::modes
