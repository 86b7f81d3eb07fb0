#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "search/modes/regex/program.h"
#include "search/modes/work.h"

namespace cueseek::search::modes {

/// Whether the segment may have words that are joined without a space.
bool may_have_unspaced_words(const index::Dictionary& dictionary);

/// Runs a pattern over stretches of a segment's text, which it spells out for the purpose.
class WindowSearch {
 public:
  WindowSearch(const Work& work, const RegexProgram& program);

  /// Searches whole tracks.
  void scan(Range positions);

  /// Searches as far as a match can reach from each seed; they are in order of position. If every
  /// match holds a seed, this finds just what a scan would: matches that could overlap lie in
  /// windows that overlap, and those are searched as one.
  void search_around(std::span<const Match> seeds, Reach before, Reach after);

  /// In order.
  std::vector<Match> take_matches() { return std::move(matches_); }

 private:
  [[nodiscard]] bool is_word(std::uint32_t position) const;
  [[nodiscard]] bool is_unspaced(std::uint32_t position) const;
  [[nodiscard]] bool cross(std::uint32_t from, std::uint32_t to, Reach& reach) const;
  void search(Range window);
  Range spell_out(Range window);

  const Work& work_;
  const RegexProgram& program_;
  bool has_unspaced_;
  std::string text_;
  std::vector<std::uint32_t> word_ends_;  // In `text_`.
  std::vector<Match> matches_;
};

}  // namespace cueseek::search::modes
