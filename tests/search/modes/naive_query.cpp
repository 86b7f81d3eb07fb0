#include <algorithm>
#include <tuple>

#include "tests/search/modes/naive_modes.h"

namespace cueseek::testing {
namespace {

bool fits(const std::string& term, const std::string& word) {
  if (!term.ends_with('*')) return term == word;
  return !word.empty() && word.starts_with(term.substr(0, term.size() - 1));
}

/// In words or milliseconds.
std::int64_t gap_between(const NaiveTrack& track, const NaiveMatch& first, const NaiveMatch& second,
                         bool in_time) {
  const std::size_t end = first.position + first.length;
  if (in_time) return track.words[second.position].start_ms - track.words[end - 1].end_ms;
  std::int64_t words = 0;
  for (std::size_t at = end; at < second.position; ++at) words += !track.words[at].folded.empty();
  return words;
}

/// The hit that spans `match` and its nearest partner.
std::optional<NaiveMatch> paired(const NaiveTrack& track, const NaiveMatch& match, NaiveNear near,
                                 const std::vector<NaiveMatch>& partners) {
  std::vector<std::tuple<std::int64_t, bool, std::size_t, std::size_t>> options;
  for (const NaiveMatch& partner : partners) {
    const bool is_after = partner.position > match.position;
    const NaiveMatch& first = is_after ? match : partner;
    const NaiveMatch& second = is_after ? partner : match;
    if (first.position + first.length > second.position) continue;
    const std::int64_t gap = gap_between(track, first, second, near.in_seconds);
    if (gap > near.most * (near.in_seconds ? 1000 : 1)) continue;
    options.emplace_back(gap, is_after, second.position + second.length - first.position,
                         first.position);
  }
  if (options.empty()) return std::nullopt;
  const auto [gap, is_after, length, position] = std::ranges::min(options);
  return NaiveMatch{position, length};
}

}  // namespace

NaiveMatcher naive_terms(const std::vector<std::string>& terms) {
  return [terms](const NaiveTrack& track) {
    std::vector<NaiveMatch> matches;
    for (std::size_t at = 0; at < track.words.size(); ++at) {
      std::size_t same = 0;
      while (same < terms.size() && fits(terms[same], track.words[at + same].folded)) ++same;
      if (same == terms.size()) matches.push_back({at, same});
    }
    return matches;
  };
}

NaiveMatcher naive_boolean(const NaiveMatcher& left, const std::string& name,
                           const NaiveMatcher& right) {
  return [=](const NaiveTrack& track) {
    std::vector<NaiveMatch> matches = left(track);
    const std::vector<NaiveMatch> others = right(track);
    const bool fails = (name == "AND" && (matches.empty() || others.empty())) ||
                       (name == "NOT" && !others.empty());
    if (fails) return std::vector<NaiveMatch>();
    matches.insert(matches.end(), others.begin(), others.end());
    return each_place_once(matches);
  };
}

NaiveMatcher naive_near(const NaiveMatcher& left, NaiveNear near, const NaiveMatcher& right) {
  return [=](const NaiveTrack& track) {
    const std::vector<NaiveMatch> partners = right(track);
    std::vector<NaiveMatch> matches;
    for (const NaiveMatch& match : left(track)) {
      const std::optional<NaiveMatch> pair = paired(track, match, near, partners);
      if (pair.has_value() != near.negated) matches.push_back(pair.value_or(match));
    }
    return each_place_once(matches);
  };
}

}  // namespace cueseek::testing
