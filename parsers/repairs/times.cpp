#include <algorithm>

#include "cueseek/error.h"
#include "parsers/repairs/repairs.h"

namespace cueseek::parsers {
namespace {

constexpr Milliseconds placeholder_time = 100 * 3'600'000 - 1;

/// About as long as it takes to say the text.
std::int64_t speaking_time_ms(const Draft& cue) {
  return std::clamp<std::int64_t>(std::int64_t{cue.text.size()} * 70, 1000, 10'000);
}

}  // namespace

void replace_placeholder_times(Drafts& drafts, Warnings& warnings) {
  std::vector<Draft>& cues = drafts.cues();
  if (cues.empty()) return;
  const auto first_timed = std::ranges::find_if(cues, [](const Draft& cue) {
    return cue.start != placeholder_time || (cue.end != placeholder_time && cue.end >= 0);
  });
  if (first_timed == cues.end()) {
    throw Error(ErrorCode::unreadable, "every time is the placeholder 99:59:59.999");
  }
  Milliseconds neighbour = first_timed->start;
  for (Draft& cue : cues) {
    if (cue.start == placeholder_time || cue.end == placeholder_time) {
      if (!cue.text.empty()) {
        warnings.add(cue.line, "the placeholder 99:59:59.999 was replaced by a neighbour's time");
      }
      if (cue.end == placeholder_time) cue.end = unknown_time;
      if (cue.start == placeholder_time) {
        cue.redrawn = Redrawn::never;
        cue.start = cue.end == unknown_time ? neighbour : std::min(neighbour, cue.end);
      }
    }
    neighbour = std::max(cue.start, cue.end);
  }
}

void sort_by_start(Drafts& drafts) {
  if (!std::ranges::is_sorted(drafts.cues(), {}, &Draft::start)) {
    std::ranges::stable_sort(drafts.cues(), {}, &Draft::start);
  }
}

void repair_ends(Drafts& drafts, Warnings& warnings) {
  std::vector<Draft>& cues = drafts.cues();
  std::size_t next = 0;
  for (Draft& cue : cues) {
    if (cue.end >= cue.start) continue;
    if (cue.end != unknown_time) {
      warnings.add(cue.line, "the cue ends before it starts, so its end was estimated");
    }
    std::int64_t end = cue.start + speaking_time_ms(cue);
    const std::span<const Mark> marks = drafts.marks(cue);
    if (!marks.empty()) {
      constexpr std::int64_t last_word_ms = 500;
      end = std::max(end, marks.back().time + (marks.back().starts_speech ? last_word_ms : 0));
    }
    while (next < cues.size() && cues[next].start <= cue.start) ++next;
    if (next < cues.size()) end = std::min<std::int64_t>(end, cues[next].start);
    cue.end = clamp_time(end);
  }
}

}  // namespace cueseek::parsers
