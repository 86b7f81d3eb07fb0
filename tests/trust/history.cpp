#include "tests/trust/history.h"

#include "tests/trust/contents.h"

namespace cueseek::testing {

History::History() {
  for (int i = 0; i < 9; ++i) scratch_.write("in/" + std::to_string(i) + ".srt", tide_file(i, 1));
  steps = {
      {"upload", [](Library& it) { it.put_track("a", "en", tide_file(1, 3)); }},
      {"merge", [](Library& it) { it.merge(); }},
      {"first append", [](Library& it) { it.append_cues("live", "en", tide_cues(2, 2)); }},
      {"replace", [](Library& it) { it.put_track("a", "en", tide_file(3, 2)); }},
      {"patch", [](Library& it) { it.update_video("a", {.title = "Tides"}); }},
      {"watch list",
       [](Library& it) {
         it.put_watchlist("coast", {"the tide", "gauge"});
       }},
      {"last append",
       [](Library& it) { it.append_cues("live", "en", tide_cues(2, 2, 2), {.seal = true}); }},
      {"index", [this](Library& it) { it.index({scratch_ / "in"}); }, true},
      {"remove", [](Library& it) { it.remove_video("a"); }},
      {"merge again", [](Library& it) { it.merge(); }},
  };
  Library library(scratch_ / "sound.db", {.background = false});
  for (Step& step : steps) {
    step.before = contents_of(library);
    step.run(library);
    step.after = contents_of(library);
  }
}

}  // namespace cueseek::testing
