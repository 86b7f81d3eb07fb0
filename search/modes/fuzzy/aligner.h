#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "search/modes/fuzzy/lattice.h"

namespace cueseek::search::modes {

/// What a wrong, missing or extra word adds to the distance.
inline constexpr std::uint32_t word_edit_distance = 2;

/// Lines a fuzzy query up with the text on both sides of an anchor: a place at which a query word
/// may be said.
class Aligner {
 public:
  Aligner(const Work& work, const Lattice& lattice, std::uint32_t most_edits);

  /// Adds every stretch of text that matches the query with its word `typed` said at `position`.
  /// A stretch begins and ends with words of the query. It may be added at several distances.
  void add_matches(std::uint32_t typed, std::uint32_t position, std::vector<Match>& matches);

 private:
  /// Progress from the anchor in one direction.
  struct State {
    std::uint32_t typed = 0;   // Query words used up.
    std::uint32_t spoken = 0;  // Words of the text.
    std::uint32_t edits = 0;
    std::uint32_t distance = 0;

    auto operator<=>(const State&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  /// One direction from the anchor.
  struct Side {
    bool forward = true;
    std::uint32_t anchor_typed = 0;
    std::uint32_t anchor_position = 0;
    std::uint32_t query_words = 0;
    std::vector<State> ends;  // Complete alignments.
  };

  void mark_known(std::uint32_t word);
  [[nodiscard]] bool is_plausible(std::uint32_t typed, std::uint32_t position) const;
  [[nodiscard]] std::uint32_t word_at(const Side& side, std::uint32_t offset) const;
  [[nodiscard]] bool is_said(const Side& side, const State& state,
                             const Respacing& respacing) const;

  void extend(Side& side);
  void add_said(Side& side, const State& state, std::uint32_t word);
  void add_end(Side& side, State state) const;
  void push(const State& state);

  const Work& work_;
  const Lattice& lattice_;
  std::uint32_t most_edits_;
  std::vector<bool> known_forms_;  // Those that the lattice holds anywhere.
  // The fewest spoken words that can stand for the query's words before, and from, each index.
  std::vector<std::uint32_t> fewest_before_;
  std::vector<std::uint32_t> fewest_from_;
  std::vector<std::vector<const Respacing*>> ending_with_;  // By query word.
  Side before_{.forward = false};
  Side after_;
  std::vector<State> queue_;  // A heap, smallest first.
};

}  // namespace cueseek::search::modes
