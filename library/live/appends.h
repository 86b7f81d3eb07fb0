#pragma once

#include <chrono>
#include <span>
#include <stop_token>
#include <string_view>

#include "cueseek/live.h"
#include "library/engine.h"

namespace cueseek::library::live {

/// `Library::append_cues`.
AppendResult append_cues(Engine& engine, std::string_view video, std::string_view track,
                         std::span<const Cue> cues, const AppendOptions& options);

/// Makes ordinary tracks of the live ones that have had no append for so long.
void seal_idle_tracks(Engine& engine, std::chrono::milliseconds idle,
                      const std::stop_token& stop = {});

}  // namespace cueseek::library::live
