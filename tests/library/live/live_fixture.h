#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "tests/support/library_fixture.h"

namespace cueseek::testing {

using Texts = std::vector<std::string>;

/// Far beyond any honest delay: it only keeps a failing test from hanging.
inline constexpr std::chrono::seconds patience{45};

/// Cues of a second each, back to back.
inline std::vector<Cue> cues_saying(const Texts& texts, std::int64_t from_ms = 0) {
  std::vector<Cue> cues;
  for (const std::string& text : texts) {
    cues.push_back({from_ms, from_ms + 1000, text});
    from_ms += 1000;
  }
  return cues;
}

/// The events for all that was written so far. Their end is known by that of a marker: `phrase`,
/// which the subscription matches, is said in a video of its own.
inline std::vector<Event> events_so_far(Library& library, Subscription& subscription,
                                        const std::string& phrase) {
  static int markers = 0;
  const std::string marker = "~marker" + std::to_string(++markers);
  library.append_cues(marker, "en", cues_saying({phrase}));
  library.remove_video(marker);
  std::vector<Event> events;
  for (std::vector<Event> some; !(some = subscription.next(patience)).empty();) {
    for (Event& event : some) {
      if (event.hit.video == marker) return events;
      if (!event.hit.video.starts_with("~marker")) events.push_back(std::move(event));
    }
  }
  ADD_FAILURE() << "the marker raised no event";
  return events;
}

class LiveFixture : public LibraryFixture {
 protected:
  AppendResult append(const Texts& texts, std::int64_t from_ms = 0, const AppendOptions& how = {}) {
    return library->append_cues("news", "en", cues_saying(texts, from_ms), how);
  }

  Texts stored_texts() {
    Texts texts;
    for (const Cue& cue : library->cues("news", "en")) texts.push_back(cue.text);
    return texts;
  }

  bool is_live() { return library->video("news").tracks.at(0).live; }

  /// Each event as "video cue_start_ms match", or "missed".
  Texts heard(Subscription& subscription, const std::string& phrase) {
    Texts texts;
    for (const Event& event : events_so_far(*library, subscription, phrase)) {
      const Hit& hit = event.hit;
      texts.push_back(event.kind == Event::Kind::missed
                          ? "missed"
                          : hit.video + " " + std::to_string(hit.cue_start_ms) + " " + hit.match);
    }
    return texts;
  }
};

}  // namespace cueseek::testing
