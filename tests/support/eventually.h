#pragma once

#include <chrono>
#include <thread>

namespace cueseek::testing {

/// Waits for another thread or process to make `condition` true. The limit is far beyond any
/// honest delay: it only keeps a failing test from hanging.
template <typename Condition>
bool eventually(Condition condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(45);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

}  // namespace cueseek::testing
