#pragma once

#include <cstddef>
#include <mutex>
#include <vector>

#include "server/http/connection.h"

namespace cueseek::server {

/// The memory that all connections together may hold for one purpose.
///
/// When it runs short, connections that dawdle while they hold some of it are cut, so that slow
/// clients cannot keep it from the others.
class MemoryBudget {
 public:
  explicit MemoryBudget(std::size_t capacity) : capacity_(capacity) {}

  /// One connection's share, which starts at nothing. The connection must outlive it.
  class Claim {
   public:
    Claim(MemoryBudget& budget, const Connection& connection)
        : budget_(budget), connection_(connection) {}
    ~Claim();
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;

    /// Without room it gives up all that it has, and returns false. A claim that is the only one
    /// always has room, so of many rivals one gets through.
    [[nodiscard]] bool raise_to(std::size_t bytes);

   private:
    friend class MemoryBudget;

    MemoryBudget& budget_;
    const Connection& connection_;
    bool is_listed_ = false;
    std::size_t bytes_ = 0;  ///< Guarded by the budget's mutex.
  };

  [[nodiscard]] std::size_t claimed_bytes() const;

 private:
  bool make_room(const Claim& asking, std::size_t bytes);

  const std::size_t capacity_;
  mutable std::mutex mutex_;
  std::vector<Claim*> claims_;
  std::size_t claimed_ = 0;
};

}  // namespace cueseek::server
