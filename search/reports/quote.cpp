#include "search/reports/quote.h"

#include <algorithm>

namespace cueseek::search::reports {

Quote quote(const Found& found, std::uint32_t most_words) {
  const auto [position, length, distance] = found.match;
  const Found shown{found.view, {position, std::min(length, most_words)}};
  Hit hit = std::move(make_hits({&shown, 1}, {}).front());
  if (length > most_words) {
    const index::Timeline& timeline = found.view->segment->timeline();
    hit.end_ms = std::max(timeline.end_ms(position), timeline.end_ms(position + length - 1));
  }
  return {std::move(hit.match),
          {std::move(hit.video), std::move(hit.track), std::move(hit.title), hit.start_ms,
           hit.end_ms, hit.timing, std::move(hit.url)}};
}

bool comes_before(const Found& a, const Found& b) {
  if (a.view == b.view) return a.match.place() < b.match.place();
  return a.track().name() < b.track().name();
}

}  // namespace cueseek::search::reports
