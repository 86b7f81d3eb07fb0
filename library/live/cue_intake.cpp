#include "library/live/cue_intake.h"

namespace cueseek::library::live {

std::vector<Cue> CueIntake::take(std::vector<Cue> cues, Rolling rolling, const IsKnown& is_known) {
  std::vector<Cue> kept;
  for (Cue& cue : cues) {
    const store::CuePrint sent(cue);
    if ((is_known && is_known(sent)) || !prints.insert(sent).second) continue;
    unroller.unroll(cue, rolling);
    if (cue.text.empty()) continue;
    prints.emplace(cue);
    kept.push_back(std::move(cue));
  }
  return kept;
}

}  // namespace cueseek::library::live
