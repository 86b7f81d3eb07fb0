#pragma once

#include <string>

#include "cluster/calls.h"
#include "cluster/doorbells.h"
#include "cluster/follower.h"

namespace cueseek::cluster {

/// The parts of a replica that answer calls.
struct Answerer {
  /// Waits until the library is as fresh as the request asks, and gives the encoded answer.
  [[nodiscard]] std::string answer(const Request& request, Clock::time_point received_at) const;

  const std::string& replica;
  Library& library;
  Follower& writes;
  Follower& watchlists;
  Doorbells& doorbells;
};

}  // namespace cueseek::cluster
