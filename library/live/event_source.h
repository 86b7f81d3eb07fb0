#pragma once

#include "cueseek/live.h"

namespace cueseek::library::live {

/// What is behind a `Subscription`, whose contracts its methods have.
class EventSource {
 public:
  virtual ~EventSource() = default;

  virtual std::vector<Event> next(std::chrono::milliseconds timeout) = 0;
  [[nodiscard]] virtual std::string last_event_id() const = 0;
  [[nodiscard]] virtual bool ended() const = 0;
  virtual void close() = 0;
};

}  // namespace cueseek::library::live
