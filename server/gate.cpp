#include "server/gate.h"

#include <algorithm>
#include <string>

#include "server/problem.h"

namespace cueseek::server {

Gate::Turn::Turn(Gate& gate, std::size_t weight)
    : gate_(&gate), weight_(std::min(weight, gate.limits_.capacity)) {
  if (gate.enter(weight_)) return;
  throw Problem(
      503, "overloaded",
      "too many " + std::string(gate.limits_.plural) + " are under way; try again shortly");
}

Gate::Turn::~Turn() {
  if (gate_ != nullptr) gate_->leave(weight_);
}

Gate::Load Gate::load() const {
  const std::lock_guard lock(mutex_);
  return {limits_.name, running_, waiters_.size()};
}

bool Gate::enter(std::size_t weight) {
  std::unique_lock lock(mutex_);
  if (waiters_.empty() && take_room(weight)) return true;
  if (waiters_.size() >= limits_.most_waiting) return false;
  Waiter waiter{.weight = weight};
  const auto place = waiters_.insert(waiters_.end(), &waiter);
  if (waiter.admitted.wait_for(lock, limits_.longest_wait, [&] { return waiter.is_admitted; })) {
    return true;
  }
  waiters_.erase(place);
  admit_waiters();  // A lighter one may have stood behind it.
  return false;
}

void Gate::leave(std::size_t weight) {
  const std::lock_guard lock(mutex_);
  --running_;
  running_weight_ -= weight;
  admit_waiters();
}

bool Gate::take_room(std::size_t weight) {
  if (running_weight_ + weight > limits_.capacity) return false;
  ++running_;
  running_weight_ += weight;
  return true;
}

void Gate::admit_waiters() {
  for (; !waiters_.empty() && take_room(waiters_.front()->weight); waiters_.pop_front()) {
    waiters_.front()->is_admitted = true;
    waiters_.front()->admitted.notify_one();
  }
}

}  // namespace cueseek::server
