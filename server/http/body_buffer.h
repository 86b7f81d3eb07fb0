#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace cueseek::server {

/// The memory that the request bodies of one server may take.
struct BodyBudget {
  const std::size_t max_body_bytes;
  std::atomic<std::size_t> claimed_bytes{0};
};

/// Collects a body within the limits for one body and for all at once. Its claim on the budget
/// lasts as long as it does, also after `take()`. A small body claims nothing.
class BodyBuffer {
 public:
  explicit BodyBuffer(BodyBudget& budget) : budget_(budget) {}
  ~BodyBuffer();
  BodyBuffer(const BodyBuffer&) = delete;
  BodyBuffer& operator=(const BodyBuffer&) = delete;

  /// Throws 413 if no body may be this long.
  void check_size(std::uint64_t bytes) const;

  /// Throws 413 or 503.
  void append(std::string_view bytes);

  std::string take() { return std::exchange(bytes_, {}); }

 private:
  BodyBudget& budget_;
  std::size_t claimed_ = 0;
  std::string bytes_;
};

}  // namespace cueseek::server
