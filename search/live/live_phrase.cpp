#include "search/live/live_phrase.h"

namespace cueseek::search {

LivePhrase::LivePhrase(std::vector<std::string_view> words, std::string_view prefix)
    : words_(std::move(words)), prefix_(prefix) {
  const std::size_t size = std::min<std::size_t>(words_.size(), index::GramIndex::longest);
  grams_.reserve(words_.size());
  for (std::size_t first = 0; size > 0 && first + size <= words_.size(); ++first) {
    grams_.push_back(index::GramIndex::gram_of(std::span(words_).subspan(first, size)));
  }
}

std::uint32_t LivePhrase::count(const index::LiveText& text, Deadline& deadline) const {
  if (is_one_gram()) return text.grams().count(grams_.front());
  std::uint32_t count = 0;
  if (words_.empty()) {
    deadline.spend(text.word_count());
    for (std::uint32_t number = 0; number < text.word_count(); ++number) {
      const std::string_view word = text.word(number);
      if (word.starts_with(prefix_))
        count += text.grams().count(index::GramIndex::gram_of({&word, 1}));
    }
    return count;
  }
  for_each(text, 0, deadline, [&count](std::uint32_t /*position*/) { return ++count > 0; });
  return count;
}

bool LivePhrase::is_at(const index::LiveText& text, std::uint32_t position) const {
  if (position + length() > text.size()) return false;
  if (!prefix_.empty() && !text.folded(position + length() - 1).starts_with(prefix_)) return false;
  return std::ranges::all_of(
      words_, [&](std::string_view word) { return text.folded(position++) == word; });
}

std::uint32_t LivePhrase::rarest_gram(const index::GramIndex& chains) const {
  std::uint32_t rarest = 0;
  std::uint32_t least = chains.none;
  for (std::uint32_t i = 0; grams_.size() > 1 && i < grams_.size() && least > 1; ++i) {
    const std::uint32_t count = chains.count(grams_[i]);
    if (count < least) rarest = i;
    least = std::min(least, count);
  }
  return rarest;
}

}  // namespace cueseek::search
