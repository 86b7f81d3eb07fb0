#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace cueseek::search::modes {

/// A place in a pattern.
class PatternReader {
 public:
  explicit PatternReader(std::string_view pattern) : pattern_(pattern) {}

  [[nodiscard]] std::string_view pattern() const { return pattern_; }
  [[nodiscard]] std::size_t offset() const { return at_; }
  [[nodiscard]] std::string_view rest() const { return pattern_.substr(at_); }
  [[nodiscard]] std::string_view since(std::size_t offset) const {
    return pattern_.substr(offset, at_ - offset);
  }
  [[nodiscard]] bool is_at_any_of(std::string_view characters) const {
    return !rest().empty() && characters.find(rest().front()) != std::string_view::npos;
  }

  void skip(std::size_t bytes) { at_ += bytes; }
  /// Moves past `text` if it is next.
  bool take(std::string_view text);
  /// Moves past at most `most` digits, if there are any.
  std::optional<char32_t> take_number(int base, std::size_t most);
  /// Moves past one character, as it stands.
  char32_t take_plain();
  /// Moves past one character, which may be written as an escape.
  char32_t take_character();

  [[noreturn]] void fail(std::string_view expected) const { fail_at(at_, expected); }
  [[noreturn]] void fail_at(std::size_t offset, std::string_view expected) const;

 private:
  char32_t take_hexadecimal();

  std::string_view pattern_;
  std::size_t at_ = 0;
};

}  // namespace cueseek::search::modes
