#include "search/modes/regex/program.h"

#include <re2/re2.h>

#include "parsers/utf8.h"
#include "search/modes/errors.h"
#include "search/modes/regex/folding.h"

namespace cueseek::search::modes {
namespace {

constexpr std::int64_t max_re2_bytes = 8 << 20;
// RE2 cannot be interrupted, and at worst its time for each byte of text grows with this.
constexpr std::uint32_t max_pattern_size = 4000;

Error too_large_error() {
  return {ErrorCode::invalid_argument,
          "the pattern is too large once its repeats are written out; use smaller counts"};
}

/// For the few faults that only RE2 looks for.
Error refusal_of(const RE2& compiled, std::string_view pattern) {
  const std::size_t offset = pattern.find(compiled.error_arg());
  const auto expected = [&](std::string_view what) {
    return syntax_error(pattern, offset == std::string_view::npos ? 0 : offset, what);
  };
  switch (compiled.error_code()) {
    case RE2::ErrorPatternTooLarge: return too_large_error();
    case RE2::ErrorRepeatSize: return expected("nested counts that multiply to at most 1000");
    case RE2::ErrorBadCharRange: return expected("a class that RE2 knows");
    default: return expected("RE2's syntax (" + compiled.error() + ")");
  }
}

}  // namespace

RegexProgram::RegexProgram(std::string_view pattern) {
  if (pattern.find_first_not_of(' ') == std::string_view::npos) throw no_word_error();
  const RegexNode folded = fold_regex(parse_regex(pattern));
  analysis_ = analyse_regex(folded);
  if (analysis_.size > max_pattern_size) throw too_large_error();

  RE2::Options options;
  options.set_log_errors(false);
  options.set_max_mem(max_re2_bytes);
  compiled_ = std::make_unique<RE2>(source_of(folded), options);
  if (!compiled_->ok()) throw refusal_of(*compiled_, pattern);
}

RegexProgram::~RegexProgram() = default;

const std::string& RegexProgram::source() const { return compiled_->pattern(); }

std::optional<index::Range> RegexProgram::next_match(std::string_view text, index::Range& bytes,
                                                     Deadline& deadline) const {
  while (bytes.begin < bytes.end) {
    deadline.spend(64 + std::uint64_t{bytes.size()} * (1 + analysis_.size / 16));
    re2::StringPiece found;
    if (!compiled_->Match(text, bytes.begin, bytes.end, RE2::UNANCHORED, &found, 1)) break;
    const auto begin = static_cast<std::uint32_t>(found.data() - text.data());
    index::Range match{begin, begin + static_cast<std::uint32_t>(found.size())};
    bytes.begin = match.end;
    if (match.empty()) {
      do ++bytes.begin;
      while (bytes.begin < bytes.end && parsers::is_continuation_byte(text[bytes.begin]));
    }
    while (!match.empty() && text[match.begin] == ' ') ++match.begin;
    while (!match.empty() && text[match.end - 1] == ' ') --match.end;
    if (!match.empty()) return match;
  }
  return std::nullopt;
}

bool RegexProgram::matches_in_word(std::string_view word, Deadline& deadline) const {
  // With a clue no match is empty, so it need not be located.
  if (!analysis_.clues.empty()) {
    deadline.spend(32 + word.size() * (1 + analysis_.size / 16));
    return compiled_->Match(word, 0, word.size(), RE2::UNANCHORED, nullptr, 0);
  }
  index::Range bytes{0, static_cast<std::uint32_t>(word.size())};
  return next_match(word, bytes, deadline).has_value();
}

}  // namespace cueseek::search::modes
