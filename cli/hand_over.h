#pragma once

#include <string>
#include <vector>

namespace cueseek::cli {

/// Replaces this process with the `cueseek-http` that lies beside its program, giving it `words`
/// as arguments. Throws `io` if that cannot be done.
[[noreturn]] void hand_over_to_http_program(const std::string& command,
                                            std::vector<std::string> words);

}  // namespace cueseek::cli
