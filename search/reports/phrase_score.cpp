#include "search/reports/phrase_score.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cueseek::search::reports {
namespace {

/// What a word weighs at most. Without a cap, names would crowd out all the rest.
constexpr double most_weight = 90;
/// Only so many words add to a phrase's rarity. Else any long passage said twice would come first.
constexpr std::size_t weighed_words = 8;
/// Each of them counts this much of the one before.
constexpr double weight_decay = 0.9;

std::int64_t combine(double rarity, const Usage& usage) {
  const double alone = usage.all - usage.fragments;
  const double doublings = std::log2(1 + alone * alone / usage.all);
  const double wholeness = (1 + usage.opening / usage.all) * (1 + usage.closing / usage.all) *
                           (1 - usage.broken / usage.all / 2);
  constexpr double precision = 16;
  return std::llround(precision * rarity * doublings * std::sqrt(doublings) * wholeness);
}

void add_occurrence(const JoinedText::Part& part, Lead lead, index::Range words, Usage& usage) {
  const Ending after =
      part.word(words.end) == index::separator ? Ending::stop : part.ending(words.end - 1);
  bool is_one_written_word = words.size() > 1;
  bool is_broken = false;
  for (std::uint32_t at = words.begin; at + 1 < words.end; ++at) {
    const Ending inside = part.ending(at);
    is_one_written_word &= inside == Ending::tied;
    is_broken |= inside == Ending::stop;
  }
  usage.fragments += lead.is_tied || after == Ending::tied || is_one_written_word ? 1 : 0;
  usage.opening += lead.has_punctuation ? 1 : 0;
  usage.closing += after >= Ending::comma ? 1 : 0;
  usage.broken += is_broken ? 1 : 0;
}

}  // namespace

PhraseScorer::PhraseScorer(const JoinedText& text, Deadline& deadline)
    : text_(text), deadline_(deadline), tally_(text.counts().size()) {
  const double commonest = std::ranges::max(text.counts());
  weights_.reserve(text.counts().size());
  for (const std::uint32_t count : text.counts()) {
    const double bits = 1 + std::log2(1 + commonest / std::max(count, 1U));
    weights_.push_back(static_cast<std::uint8_t>(std::min(bits * bits, most_weight)));
  }
}

double PhraseScorer::rarity(const Repeat& repeat) const {
  // The heaviest distinct words, heaviest first, each as its weight and then its number.
  std::array<std::uint64_t, weighed_words> heaviest{};
  for (std::uint32_t i = 0; i < repeat.words; ++i) {
    const std::uint32_t word = text_.word(repeat.occurrences.front(), i);
    std::uint64_t entry = std::uint64_t{weights_[word]} << 32U | word;
    for (std::uint64_t& kept : heaviest) {
      if (entry == kept) break;
      if (entry > kept) std::swap(entry, kept);
    }
  }
  double sum = 0;
  double share = 1;
  for (const std::uint64_t entry : heaviest) {
    sum += share * static_cast<double>(entry >> 32U);
    share *= weight_decay;
  }
  return sum;
}

std::uint32_t PhraseScorer::commonest_previous(std::span<const Lead> leads) {
  std::uint32_t most = 0;
  for (const Lead lead : leads) {
    if (lead.word == index::separator || lead.has_punctuation) continue;
    most = std::max(most, ++tally_[lead.word]);
  }
  for (const Lead lead : leads) tally_[lead.word] = 0;
  return most;
}

Usage PhraseScorer::read_usage(const Repeat& repeat) const {
  constexpr std::size_t look_ahead = 8;
  const std::span<const Suffix> occurrences = repeat.occurrences;
  Usage usage{static_cast<double>(occurrences.size())};
  for (std::size_t i = 0; i < occurrences.size(); ++i) {
    if (i + look_ahead < occurrences.size()) text_.prefetch(occurrences[i + look_ahead]);
    const Suffix suffix = occurrences[i];
    add_occurrence(text_.parts()[suffix.part], repeat.leads[i],
                   {suffix.position, suffix.position + repeat.words}, usage);
    deadline_.spend(repeat.words);
  }
  return usage;
}

// It assumes the best of what it has not yet read, and reads the cheapest things first.
std::optional<std::int64_t> PhraseScorer::score(const Repeat& repeat, std::int64_t least) {
  const auto all = static_cast<double>(repeat.occurrences.size());
  Usage best{all, static_cast<double>(repeat.commonest_next), all, all, 0};
  const auto words = static_cast<double>(std::min<std::size_t>(repeat.words, weighed_words));
  if (combine(words * most_weight, best) < least) return std::nullopt;

  const double its_rarity = rarity(repeat);
  if (combine(its_rarity, best) < least) return std::nullopt;

  deadline_.spend(repeat.leads.size());
  best.fragments = std::max(repeat.commonest_next, commonest_previous(repeat.leads));
  best.opening = static_cast<double>(
      std::ranges::count_if(repeat.leads, [](Lead lead) { return lead.has_punctuation; }));
  if (combine(its_rarity, best) < least) return std::nullopt;

  Usage usage = read_usage(repeat);
  usage.fragments = std::max(usage.fragments, best.fragments);
  return combine(its_rarity, usage);
}

}  // namespace cueseek::search::reports
