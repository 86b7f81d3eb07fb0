#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace cueseek::library::live {

/// A place in the order of events: that of an occurrence, or the start of a batch or a change.
/// It does not depend on what is subscribed to.
struct EventPlace {
  std::uint64_t batch = 0;
  std::uint32_t change = 0;
  std::uint32_t end = 0;  ///< Of the words in the change's track.
  std::uint32_t begin = 0;

  auto operator<=>(const EventPlace&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct EventId {
  std::uint64_t epoch = 0;  ///< Random, so that an id from before a restart is known for one.
  EventPlace place;
};

std::string format_event_id(const EventId& id);
/// Throws `invalid_argument`.
EventId parse_event_id(std::string_view text);

}  // namespace cueseek::library::live
