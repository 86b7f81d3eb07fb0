#include "index/words.h"

#include <algorithm>
#include <array>
#include <span>

#include "index/characters.h"
#include "index/contractions.h"

namespace cueseek::index {
namespace {

constexpr std::uint32_t folding_rules_version = 1;

using Characters = std::span<const FoldedCharacter>;

enum class ByteKind : std::uint8_t { other, letter, needs_rules };

constexpr auto byte_kinds = [] {
  std::array<ByteKind, 256> kinds{};
  for (int c = 0; c < 256; ++c) {
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (letter) kinds[c] = ByteKind::letter;
    if (c >= 0x80 || c == '\'' || c == '`' || c == '+' || c == '#')
      kinds[c] = ByteKind::needs_rules;
  }
  return kinds;
}();

bool is_kind(Characters text, std::size_t at, CharacterKind kind) {
  return at < text.size() && text[at].kind == kind;
}

bool continues_word(Characters text, std::size_t at) {
  return is_kind(text, at, CharacterKind::letter) || is_kind(text, at, CharacterKind::mark);
}

/// The end of the word that starts with the letter at `at`.
std::size_t end_of_spaced_word(Characters text, std::size_t at) {
  while (continues_word(text, at)) ++at;
  const bool negation = text[at - 1].code == 'n' && is_kind(text, at, CharacterKind::apostrophe) &&
                        at + 1 < text.size() && text[at + 1].code == 't' &&
                        !continues_word(text, at + 2);
  if (negation) return at + 2;
  std::size_t end = at;
  while (is_kind(text, end, CharacterKind::sign)) ++end;
  const bool is_operator = end == at + 1 && is_kind(text, end, CharacterKind::letter);  // a+b
  return is_operator ? at : end;
}

std::size_t end_of_word(Characters text, std::size_t at) {
  if (text[at].kind == CharacterKind::letter) return end_of_spaced_word(text, at);
  ++at;
  while (is_kind(text, at, CharacterKind::mark)) ++at;
  return at;
}

}  // namespace

std::uint32_t folding_version() { return folding_rules_version << 16U | unicode_version(); }

void Words::split(std::string_view text) {
  words_.clear();
  // An ASCII word's folded spelling is read from this lower-case copy, at its own offsets. The
  // added space ends the loops below.
  folded_.assign(text);
  for (char& c : folded_) c = static_cast<char>(c + (c >= 'A' && c <= 'Z' ? 'a' - 'A' : 0));
  folded_.push_back(' ');

  const auto size = static_cast<std::uint32_t>(text.size());
  const auto kind_at = [this](std::uint32_t at) {
    return byte_kinds[static_cast<unsigned char>(folded_[at])];
  };
  for (std::uint32_t at = 0; at < size; ++at) {
    const std::uint32_t begin = at;
    while (kind_at(at) == ByteKind::letter) ++at;
    if (kind_at(at) == ByteKind::needs_rules) {
      while (folded_[at] != ' ') ++at;
      split_general(text, begin, at);
    } else if (at > begin) {
      const auto cut = static_cast<std::uint32_t>(
          begin + missing_apostrophe({folded_.data() + begin, at - begin}));
      if (cut > begin) words_.push_back({begin, cut, begin, cut});
      words_.push_back({cut, at, cut, at});
    }
  }
}

void Words::split_without_shortcut(std::string_view text) {
  words_.clear();
  folded_.clear();
  split_general(text, 0, static_cast<std::uint32_t>(text.size()));
}

void Words::split_general(std::string_view text, std::uint32_t begin, std::uint32_t end) {
  thread_local std::vector<FoldedCharacter> characters;
  thread_local std::u32string spelling;
  characters.clear();
  fold_characters(text, begin, end, characters);

  const auto add = [&](std::size_t first, std::size_t last, std::size_t from, std::size_t to) {
    const std::uint32_t taken = words_.empty() ? 0 : words_.back().end;
    words_.push_back({std::max(characters[first].begin, taken), characters[last - 1].end,
                      static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to)});
  };
  for (std::size_t at = 0; at < characters.size();) {
    const CharacterKind kind = characters[at].kind;
    if (kind != CharacterKind::letter && kind != CharacterKind::standalone) {
      ++at;
      continue;
    }
    const std::size_t word_end = end_of_word(characters, at);
    spelling.clear();
    for (std::size_t i = at; i < word_end; ++i) {
      if (characters[i].kind != CharacterKind::apostrophe) spelling.push_back(characters[i].code);
    }
    const std::size_t start = folded_.size();
    append_composed(spelling, folded_);
    const std::size_t cut = missing_apostrophe(std::string_view(folded_).substr(start));
    if (cut > 0) add(at, at + cut, start, start + cut);
    add(at + cut, word_end, start + cut, folded_.size());
    at = word_end;
  }
  constexpr std::size_t kept_capacity = 1U << 16U;  // One giant line must not stay with a thread.
  if (characters.capacity() > kept_capacity) characters = std::vector<FoldedCharacter>();
}

std::vector<std::string> fold_words(std::string_view text) {
  Words words;
  words.split(text);
  std::vector<std::string> folded;
  folded.reserve(words.size());
  for (std::size_t i = 0; i < words.size(); ++i) folded.emplace_back(words.folded(i));
  return folded;
}

}  // namespace cueseek::index
