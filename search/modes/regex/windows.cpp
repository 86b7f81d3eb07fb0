#include "search/modes/regex/windows.h"

#include <algorithm>

#include "index/characters.h"
#include "index/vocabulary.h"

namespace cueseek::search::modes {

bool may_have_unspaced_words(const index::Dictionary& dictionary) {
  constexpr std::string_view start_of_thai = "\u0E00";  // No such script comes before it.
  return dictionary.word(dictionary.word_count() - 1) >= start_of_thai;
}

WindowSearch::WindowSearch(const Work& work, const RegexProgram& program)
    : work_(work), program_(program), has_unspaced_(may_have_unspaced_words(work.dictionary)) {}

bool WindowSearch::is_word(std::uint32_t position) const {
  return work_.segment.text()[position] != index::separator;
}

bool WindowSearch::is_unspaced(std::uint32_t position) const {
  return index::is_standalone_word(work_.dictionary.word(work_.segment.word_at(position)));
}

/// Takes the step from a word to its neighbour out of `reach`, if there is enough.
bool WindowSearch::cross(std::uint32_t from, std::uint32_t to, Reach& reach) const {
  work_.deadline.spend(2);
  if ((reach.spaces == 0 && reach.unspaced == 0) || !is_word(to)) return false;
  const bool joined = has_unspaced_ && is_unspaced(from) && is_unspaced(to);
  std::uint32_t& left = joined ? reach.unspaced : reach.spaces;
  if (left == 0) return false;
  --left;
  return true;
}

void WindowSearch::scan(Range positions) {
  const auto text = work_.segment.text().checked(positions.begin, positions.end);
  std::uint32_t begin = positions.begin;
  for (std::uint32_t at = begin; at < positions.end; ++at) {
    if (text[at] != index::separator) continue;
    search({begin, at});
    begin = at + 1;
  }
}

void WindowSearch::search_around(std::span<const Match> seeds, Reach before, Reach after) {
  constexpr std::size_t ahead = 4;
  Range window;
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    if (i + ahead < seeds.size()) work_.segment.text().prefetch(seeds[i + ahead].position);
    Range own{seeds[i].position, end_of(seeds[i])};
    work_.deadline.spend(4);
    if (own.end <= window.end && !is_word(window.end)) continue;
    for (Reach left = before; own.begin > window.end && cross(own.begin, own.begin - 1, left);) {
      --own.begin;
    }
    for (Reach left = after; cross(own.end - 1, own.end, left);) ++own.end;
    if (own.begin > window.end) {
      search(window);
      window = own;
    }
    window.end = std::max(window.end, own.end);
  }
  search(window);
}

/// Returns the window's bytes in `text_`. A space stands for any word beside it, which is all that
/// `^`, `$` and `\b` can tell about it.
Range WindowSearch::spell_out(Range window) {
  work_.deadline.spend(4 * std::uint64_t{window.size()});
  const index::Dictionary& dictionary = work_.dictionary;
  const auto forms = work_.segment.text().checked(window.begin, window.end);
  text_.assign(window.begin > 0 && is_word(window.begin - 1) ? 1 : 0, ' ');
  const auto begin = static_cast<std::uint32_t>(text_.size());
  word_ends_.clear();
  bool after_unspaced = false;
  for (std::uint32_t at = window.begin; at < window.end; ++at) {
    const std::string_view word = dictionary.word(dictionary.word_of(forms[at]));
    const bool unspaced = has_unspaced_ && index::is_standalone_word(word);
    if (at > window.begin && !(after_unspaced && unspaced)) text_.push_back(' ');
    after_unspaced = unspaced;
    word_ends_.push_back(static_cast<std::uint32_t>(text_.append(word).size()));
  }
  if (is_word(window.end)) text_.push_back(' ');
  return {begin, word_ends_.back()};
}

void WindowSearch::search(Range window) {
  if (window.empty()) return;
  Range bytes = spell_out(window);
  std::uint32_t word = 0;
  while (const auto found = program_.next_match(text_, bytes, work_.deadline)) {
    while (word_ends_[word] <= found->begin) ++word;
    const std::uint32_t first = word;
    while (word_ends_[word] < found->end) ++word;
    const Match match{window.begin + first, word - first + 1};
    if (matches_.empty() || matches_.back().place() != match.place()) work_.keep(matches_, match);
  }
}

}  // namespace cueseek::search::modes
