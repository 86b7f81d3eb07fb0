#pragma once

#include <string>
#include <vector>

namespace cueseek::testing {

inline std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

/// Distinct words, each followed by a space: "w5 w6 w7 ".
inline std::string numbered(const std::string& stem, int first, int count) {
  std::string all;
  for (int i = first; i < first + count; ++i) all += stem + std::to_string(i) + " ";
  return all;
}

/// Each item's text and count, as "old bridge 2".
template <typename Item>
std::vector<std::string> counted(const std::vector<Item>& items) {
  std::vector<std::string> lines;
  lines.reserve(items.size());
  for (const Item& item : items) lines.push_back(item.text + " " + std::to_string(item.count));
  return lines;
}

}  // namespace cueseek::testing
