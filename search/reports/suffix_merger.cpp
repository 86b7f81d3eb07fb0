#include "search/reports/suffix_merger.h"

#include <algorithm>

#include "cueseek/reports.h"

namespace cueseek::search::reports {
namespace {

constexpr std::uint32_t no_more_words = ~std::uint32_t{0};
constexpr auto most_shared = static_cast<std::uint32_t>(max_phrase_words);
static_assert(most_shared <= index::format::max_lcp);

Suffix make_suffix(std::uint32_t position, std::uint32_t part, std::uint32_t shared) {
  return {position, part & 0xffffffU, shared & 0xffU};
}

/// Compares two suffixes that share as much with the one that was merged last. The later of them
/// will follow the other, so it is given what they share. Returns whether `a` is first.
bool settle_order(const JoinedText& text, Suffix& a, Suffix& b) {
  std::uint32_t shared = a.shared;
  bool a_is_first = true;
  for (; shared < most_shared; ++shared) {
    const std::uint32_t word = text.word(a, shared);
    const std::uint32_t other = text.word(b, shared);
    a_is_first = word <= other;
    if (word != other || word == index::separator) break;
  }
  (a_is_first ? b : a).shared = shared & 0xffU;
  return a_is_first;
}

}  // namespace

SuffixMerger::SuffixMerger(const JoinedText& text, Deadline& deadline)
    : text_(text), deadline_(deadline) {
  for (std::uint32_t part = 0; part < text.parts().size(); ++part) {
    if (text.parts()[part].has_selected) advance(readers_.emplace_back(Reader{part, 0, 0}));
  }
}

void SuffixMerger::advance(Reader& reader) const {
  const JoinedText::Part& part = text_.parts()[reader.part];
  const index::Dictionary& dictionary = part.segment().dictionary();
  const std::uint32_t word = ++reader.own_word;
  reader.word = word < dictionary.word_count()
                    ? part.word_of_form[dictionary.forms_of({word, word + 1}).begin]
                    : no_more_words;
}

std::span<const Suffix> SuffixMerger::next_word() {
  suffixes_.clear();
  list_starts_.clear();
  while (suffixes_.empty() && !readers_.empty()) {
    const std::uint32_t word = std::ranges::min(readers_, {}, &Reader::word).word;
    if (word == no_more_words) break;
    deadline_.spend(readers_.size());
    for (Reader& reader : readers_) {
      if (reader.word != word) continue;
      append_selected(reader);
      advance(reader);
      // Lists of like size are merged first, so a suffix is moved logarithmically often.
      while (list_starts_.size() > 1 && list_starts_.back() - list_starts_.end()[-2] <=
                                            2 * (suffixes_.size() - list_starts_.back())) {
        merge_last_lists();
      }
    }
  }
  while (list_starts_.size() > 1) merge_last_lists();
  return suffixes_;
}

// What two ranks share is the least LCP value between them.
void SuffixMerger::append_selected(const Reader& reader) {
  const JoinedText::Part& part = text_.parts()[reader.part];
  const index::Segment& segment = part.segment();
  const index::Range ranks = segment.dictionary().ranks_of({reader.own_word, reader.own_word + 1});
  const auto positions = segment.suffixes().checked(ranks.begin, ranks.end);
  const std::span<const std::uint8_t> lcp = segment.lcp().slice(ranks.begin, ranks.end);
  const std::size_t start = suffixes_.size();
  std::uint32_t shared = 0;
  for (std::uint32_t rank = ranks.begin; rank < ranks.end; ++rank) {
    shared = std::min<std::uint32_t>(shared, lcp[rank - ranks.begin]);
    if (!part.is_selected(positions[rank])) continue;
    if (suffixes_.size() == max_occurrences) {
      throw Error(ErrorCode::too_large,
                  "phrases can be counted while no word is said more than " +
                      std::to_string(max_occurrences) +
                      " times; narrow the filters to a channel, a language, some dates or a time");
    }
    suffixes_.push_back(make_suffix(positions[rank], reader.part, shared));
    shared = most_shared;
  }
  deadline_.spend(ranks.size());
  if (suffixes_.size() > start) list_starts_.push_back(start);
}

// The head of each list holds what it shares with the suffix that was merged last. The one that
// shares more is the earlier, so the text is read only on a tie.
void SuffixMerger::merge_last_lists() {
  Suffix* b = suffixes_.data() + list_starts_.back();
  Suffix* const b_end = suffixes_.data() + suffixes_.size();
  list_starts_.pop_back();
  Suffix* out = suffixes_.data() + list_starts_.back();
  set_aside_.assign(out, b);
  Suffix* a = set_aside_.data();
  Suffix* const a_end = a + set_aside_.size();
  constexpr std::ptrdiff_t look_ahead = 8;
  while (a != a_end && b != b_end) {
    bool a_is_first = a->shared > b->shared;
    if (a->shared == b->shared) {
      if (a_end - a > look_ahead) text_.prefetch(a[look_ahead]);
      if (b_end - b > look_ahead) text_.prefetch(b[look_ahead]);
      a_is_first = settle_order(text_, *a, *b);
      deadline_.spend(most_shared);
    }
    *out++ = a_is_first ? *a++ : *b++;
  }
  std::copy(a, a_end, out);
}

}  // namespace cueseek::search::reports
