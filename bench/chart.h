#pragma once

#include <string>
#include <vector>

namespace cueseek::bench {

struct Bar {
  std::string label;
  double p50_us = 0;
  double p99_us = 0;
  std::string note;
};

/// An SVG bar chart on a logarithmic scale, with the first bar highlighted. Texts hold no markup.
std::string draw_chart(const std::string& title, const std::vector<Bar>& bars);

}  // namespace cueseek::bench
