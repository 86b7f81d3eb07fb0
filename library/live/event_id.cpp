#include "library/live/event_id.h"

#include <array>
#include <charconv>

#include "cueseek/error.h"

namespace cueseek::library::live {
namespace {

constexpr int id_base = 36;

template <typename Number>
bool take_id_field(std::string_view& text, Number& number, std::string_view then = "-") {
  const auto [stop, error] =
      std::from_chars(text.data(), text.data() + text.size(), number, id_base);
  text.remove_prefix(stop - text.data());
  if (error != std::errc() || !text.starts_with(then)) return false;
  text.remove_prefix(then.size());
  return true;
}

}  // namespace

std::string format_event_id(const EventId& id) {
  std::array<char, 64> text{};
  char* end = text.data();
  const EventPlace& place = id.place;
  for (const auto number : std::to_array<std::uint64_t>(
           {id.epoch, place.batch, place.change, place.end, place.begin})) {
    end = std::to_chars(end, &text.back(), number, id_base).ptr;
    *end++ = '-';
  }
  return {text.data(), end - 1};
}

EventId parse_event_id(std::string_view text) {
  EventId id;
  if (take_id_field(text, id.epoch) && take_id_field(text, id.place.batch) &&
      take_id_field(text, id.place.change) && take_id_field(text, id.place.end) &&
      take_id_field(text, id.place.begin, "") && text.empty()) {
    return id;
  }
  throw Error(ErrorCode::invalid_argument, "the last event id is not the id of an event");
}

}  // namespace cueseek::library::live
