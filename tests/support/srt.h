#pragma once

#include <string>

namespace cueseek::testing {

/// An SRT file that says `text` from the first second to the second.
inline std::string srt_saying(const std::string& text) {
  return "1\n00:00:01,000 --> 00:00:02,000\n" + text + "\n";
}

}  // namespace cueseek::testing
