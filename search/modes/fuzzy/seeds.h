#pragma once

#include <cstdint>
#include <vector>

#include "search/modes/fuzzy/lattice.h"

namespace cueseek::search::modes {

/// The occurrences of one way to say some of the query's words, with none wrong, missing or extra.
struct Seed {
  Range ranks;
  Range typed;               ///< Indexes of the query words that it stands for.
  std::uint32_t length = 0;  ///< In spoken words.
  std::uint32_t distance = 0;
};

/// Adds every way to say the query words `part`; a joined word may reach past either end. A seed
/// of at most `few` ranks may stop short of the end.
void add_seeds(const Work& work, const Lattice& lattice, Range part, std::uint32_t few,
               std::vector<Seed>& seeds);

/// Cuts the query into `count` parts that are about equally rare. A match with fewer word edits
/// than that leaves one of them whole.
std::vector<Range> cut_into_parts(const Work& work, const Lattice& lattice, std::uint32_t count);

}  // namespace cueseek::search::modes
