#include "search/live/search_watchlist.h"

#include <algorithm>

#include "index/vocabulary.h"
#include "index/words.h"
#include "search/cursor.h"
#include "search/occurrences.h"
#include "search/result_size.h"
#include "search/search.h"

namespace cueseek::search {
namespace {

constexpr const char* watchlist_order = "w";
constexpr std::size_t max_hits_per_phrase = 100;

/// The places of the phrases that have words and fold unlike any before them.
std::vector<std::uint32_t> distinct_phrases(std::span<const std::string> phrases) {
  std::vector<std::uint32_t> places;
  index::StringTable seen;
  index::Words words;
  std::string folded;
  for (std::uint32_t place = 0; place < phrases.size(); ++place) {
    words.split(phrases[place]);
    folded.clear();
    for (std::size_t i = 0; i < words.size(); ++i) folded.append(words.folded(i)).push_back(' ');
    if (seen.intern(folded) > places.size()) places.push_back(place);
  }
  return places;
}

}  // namespace

// A look-up for each phrase beats a pass over the library, whose size does not bound it.
WatchlistSearchResult search_watchlist(const Snapshot& snapshot,
                                       std::span<const std::string> phrases,
                                       const WatchlistSearchRequest& request) {
  Deadline deadline(request.timeout);
  check_at_most("limit", request.limit, max_page_size);
  check_at_most("context", request.context, max_context_words);
  check_at_most("hits_per_phrase", request.hits_per_phrase, max_hits_per_phrase);
  check_searchable(snapshot, TrackFilter(request.filter));
  using Ranked = std::pair<std::int64_t, std::uint32_t>;  // The count, negated, and the place.
  std::optional<Ranked> after;
  if (!request.cursor.empty()) {
    const Cursor cursor = decode_cursor(request.cursor, watchlist_order);
    after = {cursor.rank, cursor.word};
  }
  SearchRequest one{
      .filter = request.filter, .context = request.context, .timeout = request.timeout};
  const auto search = [&](std::uint32_t place, std::size_t limit) {
    deadline.check();
    one.query = phrases[place];
    one.limit = limit;
    return search_hits(snapshot, one);
  };

  WatchlistSearchResult result;
  std::vector<Ranked> ranked;
  for (const std::uint32_t place : distinct_phrases(phrases)) {
    const std::uint64_t count = search(place, 0).total;
    if (count == 0) continue;
    ++result.total;
    result.total_hits += count;
    const Ranked entry{-static_cast<std::int64_t>(count), place};
    if (!after || entry > *after) ranked.push_back(entry);
  }
  const std::span<Ranked> page(ranked.data(), std::min(ranked.size(), request.limit));
  std::ranges::partial_sort(ranked, ranked.begin() + std::ssize(page));
  ResultSize size;
  for (const Ranked& entry : page) {
    SearchResult found = search(entry.second, request.hits_per_phrase);
    size.add(found.hits);
    result.phrases.push_back({phrases[entry.second], found.total, std::move(found.hits)});
  }
  if (!page.empty() && page.size() < ranked.size()) {
    result.next = encode_cursor(
        {.order = watchlist_order, .rank = page.back().first, .word = page.back().second});
  }
  result.took_ms = deadline.elapsed_ms();
  return result;
}

}  // namespace cueseek::search
