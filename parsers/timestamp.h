#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include "cueseek/transcript.h"
#include "parsers/ascii.h"

namespace cueseek::parsers {

/// From 0 to `max_time_ms`.
using Milliseconds = std::int32_t;

constexpr Milliseconds clamp_time(std::int64_t ms) {
  return static_cast<Milliseconds>(std::clamp<std::int64_t>(ms, 0, max_time_ms));
}

/// Rounds and clamps.
Milliseconds round_time(double ms);

/// The value of a run of digits, capped well below where arithmetic on times could overflow.
std::int64_t capped_number(std::string_view digits);

/// The length of `00:00:00.000`.
inline constexpr std::size_t regular_timestamp_bytes = 12;

/// The time in the first bytes of `text`, which must be at least that long, if they
/// have that form; else a negative number.
inline Milliseconds regular_timestamp(std::string_view text) {
  const char* at = text.data();
  bool is_regular = at[2] == ':' && at[5] == ':' && (at[8] == '.' || at[8] == ',');
  const auto digit = [&](int index) {
    is_regular &= is_digit(at[index]);
    return at[index] & 0xF;
  };
  const int minutes = digit(0) * 600 + digit(1) * 60 + digit(3) * 10 + digit(4);
  const int seconds = minutes * 60 + digit(6) * 10 + digit(7);
  const int ms = seconds * 1000 + digit(9) * 100 + digit(10) * 10 + digit(11);
  return is_regular ? ms : -1;
}

/// Removes `[hours:]minutes:seconds[.fraction]` from the start of `text`, in any of the damaged
/// forms that files hold. Leaves `text` alone when it starts with no time.
std::optional<Milliseconds> take_timestamp(std::string_view& text);

/// As `take_timestamp`, for text that holds nothing else but spaces.
std::optional<Milliseconds> parse_timestamp(std::string_view text);

/// A decimal number with nothing but spaces around it.
std::optional<double> parse_decimal(std::string_view text);

}  // namespace cueseek::parsers
