#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cueseek/library.h"

namespace cueseek::testing {

/// All that a library holds, as text. It fails the test unless a search for "tide" gives just the
/// hits that a naive scan of those cues does.
std::string contents_of(const Library& library);
std::string contents_at(const std::filesystem::path& database);

/// A line for each damage, such as "cues a/en" or "segment", with " repaired" if it was.
std::vector<std::string> damage_in(const std::filesystem::path& database,
                                   const CheckOptions& options = {});

/// Cues that differ with the seed, a second each from `first` on. Each says "tide" once.
std::vector<Cue> tide_cues(int seed, int count, int first = 0);
std::string tide_file(int seed, int count);

std::string bytes_in(const std::filesystem::path& file);

/// A number from the environment, for a longer run than the usual one.
int setting(const char* name, int usual);

}  // namespace cueseek::testing
