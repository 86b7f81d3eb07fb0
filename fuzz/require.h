#pragma once

#include <cstdlib>
#include <iostream>
#include <string_view>

namespace cueseek::fuzz {

inline void require(bool holds, std::string_view promise) {
  if (holds) return;
  std::cerr << "broken promise: " << promise << '\n';
  std::abort();
}

}  // namespace cueseek::fuzz
