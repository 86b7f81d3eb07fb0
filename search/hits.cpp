#include "search/hits.h"

#include <algorithm>

#include "search/hit_url.h"

namespace cueseek::search {
namespace {

using index::Range;
using index::Segment;

/// Whether an apostrophe ties the word at `position` to the next, as in "you're".
bool is_tied_to_next(const Segment& segment, std::uint32_t position) {
  const index::Form form = segment.dictionary().form(segment.text()[position]);
  const std::string_view trail = form.text.substr(form.word_end);
  if (trail != "'" && trail != "’") return false;
  const index::Form next = segment.dictionary().form(segment.text()[position + 1]);
  return !next.text.empty() && next.word_begin == 0;
}

/// The words to show around a match. They stop at a separator, and never inside a contraction.
Range context_of(const Segment& segment, Range match, std::uint32_t words) {
  if (words == 0) return match;
  const Range most{match.begin - std::min(words, match.begin),
                   std::min(match.end + words, segment.size())};
  const auto text = segment.text().checked(most.begin, most.end);
  Range shown = match;
  while (shown.begin > most.begin && text[shown.begin - 1] != index::separator) --shown.begin;
  while (shown.end < most.end && text[shown.end] != index::separator) ++shown.end;
  if (shown.begin > 0 && is_tied_to_next(segment, shown.begin - 1)) --shown.begin;
  if (is_tied_to_next(segment, shown.end - 1)) ++shown.end;
  return shown;
}

void set_text(const Segment& segment, Range match, std::uint32_t context, Hit& hit) {
  const Range shown = context_of(segment, match, context);
  const auto text = segment.text().checked(shown.begin, shown.end);
  thread_local std::string joined;
  joined.clear();
  std::size_t match_begin = 0;
  std::size_t match_end = 0;
  for (std::uint32_t at = shown.begin; at < shown.end; ++at) {
    const index::Form form = segment.dictionary().form(text[at]);
    if (at == match.begin) match_begin = joined.size() + form.word_begin;
    if (at + 1 == match.end) match_end = joined.size() + form.word_end;
    joined.append(text[at] == index::separator ? " " : form.text);
  }
  hit.match.assign(joined, match_begin, match_end - match_begin);
  if (context == 0) return;
  const std::size_t begin = match_begin > 0 && joined.front() == ' ' ? 1 : 0;
  hit.before.assign(joined, begin, match_begin - begin);
  hit.after.assign(joined, match_end);
}

void set_times(const Segment& segment, Range match, Hit& hit) {
  const index::Timeline& timeline = segment.timeline();
  hit.start_ms = timeline.start_ms(match.begin);
  // Where cues overlap, a later word can end before an earlier one starts.
  hit.end_ms = std::max(timeline.end_ms(match.end - 1), timeline.end_ms(match.begin));
  hit.timing = timeline.is_estimated(match.begin) ? Timing::estimated : Timing::word;

  const std::uint32_t first_cue = timeline.cue_of(match.begin);
  const std::uint32_t last_cue = timeline.cue_of(match.end - 1);
  hit.cue_start_ms = timeline.cue_start_ms(first_cue);
  for (std::uint32_t cue = first_cue; cue <= last_cue; ++cue) {
    hit.cue_end_ms = std::max<std::int64_t>(hit.cue_end_ms, timeline.cue_end_ms(cue));
  }
  if (segment.speaker_count() > 1) hit.speaker = segment.speaker(timeline.cue_speakers[first_cue]);
}

}  // namespace

std::vector<Hit> make_hits(std::span<const Found> found, HitStyle style) {
  std::vector<Hit> hits(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Segment& segment = *found[i].view->segment;
    const Match& match = found[i].match;
    const Range words{match.position, match.position + match.length};
    const auto [video, track] = found[i].track();
    Hit& hit = hits[i];
    hit.video = video->id;
    hit.track = track->info.id;
    hit.title = video->metadata.title;
    hit.language = track->info.language;
    set_times(segment, words, hit);
    set_text(segment, words, static_cast<std::uint32_t>(style.context), hit);
    if (!video->metadata.url.empty()) hit.url = url_at(video->metadata.url, hit.start_ms);
    if (style.with_distance) hit.distance = match.distance;
  }
  return hits;
}

}  // namespace cueseek::search
