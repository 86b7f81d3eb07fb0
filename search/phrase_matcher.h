#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "index/words.h"
#include "search/matcher.h"

namespace cueseek::search {

/// The `phrase` and `prefix` modes.
class PhraseMatcher : public Matcher {
 public:
  enum class Ending { whole, open };

  PhraseMatcher(std::string_view query, Ending ending);

  Matches find(Selection& selection, Deadline& deadline) override;

 private:
  /// Adds the run of the first `whole_words` words, followed by a word with `prefix` if it is
  /// given.
  void add_run(const index::Segment& segment, std::size_t whole_words, std::string_view prefix,
               Matches& matches);

  index::Words words_;
  Ending ending_;
  /// The last word as typed, where folding cut it in two: "im" is "I'm", but also begins "image".
  std::string uncut_ending_;
  std::vector<index::Range> numbers_;
};

}  // namespace cueseek::search
