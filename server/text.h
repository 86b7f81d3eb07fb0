#pragma once

#include <charconv>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace cueseek::server {

/// The length of the well-formed UTF-8 character that `text` starts with, or 0.
std::size_t utf8_length(std::string_view text);
bool is_utf8(std::string_view text);

/// Makes anyone's text safe for one line of a terminal, a playlist or XML: line breaks and tabs
/// become spaces, and other control characters and invalid UTF-8 become U+FFFD.
std::string printable(std::string_view text);

/// A client's text for an error message: in quotes, and cut if it is long.
std::string in_quotes(std::string_view text);

/// For a path segment or a query's value. What is left needs no escape in a shell's quotes either.
std::string percent_encoded(std::string_view text);

/// "a, b, c".
std::string join(std::span<const std::string_view> items);

/// These three know only ASCII, as HTTP does.
std::string to_lower(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::string_view trim(std::string_view text);

/// Removes and returns what is before the first `separator` (or all), and removes the separator.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::size_t end = text.find(separator);
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  return taken;
}

/// Nothing unless all of `text` is a number that fits.
template <typename Integer>
std::optional<Integer> to_integer(std::string_view text, int base = 10) {
  Integer value{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, base);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

}  // namespace cueseek::server
