#include "index/contractions.h"

#include <array>
#include <cstdint>

namespace cueseek::index {
namespace {

// Left out: those that are words without the apostrophe (well, were, its, ill, id, hell, shell,
// shed, wed, lets), and n't, which folds to one word either way.
constexpr auto contractions = std::to_array<std::string_view>(
    {"i'm",         "i've",      "you're",     "you've",   "you'll",      "you'd",     "he's",
     "he'd",        "she's",     "it'll",      "it'd",     "we've",       "they're",   "they've",
     "they'll",     "they'd",    "that's",     "that'll",  "that'd",      "there's",   "there'll",
     "there'd",     "there're",  "here's",     "what's",   "what're",     "what'll",   "what'd",
     "what've",     "where's",   "where'd",    "when's",   "who's",       "who'll",    "who'd",
     "who've",      "how's",     "how'd",      "why'd",    "could've",    "should've", "would've",
     "might've",    "must've",   "y'all",      "c'mon",    "ma'am",       "o'clock",   "everyone's",
     "everybody's", "someone's", "somebody's", "nobody's", "everything's"});

constexpr std::size_t shape_count = 1U << 12U;

constexpr std::size_t shape_of(char first, char last, std::size_t size) {
  return (static_cast<std::size_t>(first & 31) << 7U | static_cast<std::size_t>(last & 31) << 2U) ^
         (size * 0x111U % shape_count);
}

// For each shape, the contractions that have it as a bit set: nearly every word is ruled out by
// one look-up.
constexpr auto candidates_by_shape = [] {
  static_assert(contractions.size() <= 64);
  std::array<std::uint64_t, shape_count> table{};
  for (std::size_t i = 0; i < contractions.size(); ++i) {
    const std::string_view entry = contractions[i];
    table[shape_of(entry.front(), entry.back(), entry.size() - 1)] |= std::uint64_t{1} << i;
  }
  return table;
}();

}  // namespace

std::size_t missing_apostrophe(std::string_view word) {
  std::uint64_t candidates = candidates_by_shape[shape_of(word.front(), word.back(), word.size())];
  for (; candidates != 0; candidates &= candidates - 1) {
    const std::string_view entry = contractions[__builtin_ctzll(candidates)];
    const std::size_t at = entry.find('\'');
    if (word.size() + 1 == entry.size() && word.starts_with(entry.substr(0, at)) &&
        word.ends_with(entry.substr(at + 1))) {
      return at;
    }
  }
  return 0;
}

}  // namespace cueseek::index
