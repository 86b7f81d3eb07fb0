#pragma once

#include <string>
#include <vector>

namespace cueseek::cli {

/// Thrown by a command, before it has done anything, that needs code which this program lacks.
struct NeedsHttpProgram {
  std::string lack;  ///< The error, if cueseek-http lacks it too.
};

/// Replaces this process with the `cueseek-http` that lies beside its program, giving it `words`
/// as arguments. Throws `io` if that cannot be done.
[[noreturn]] void hand_over_to_http_program(const std::string& command,
                                            std::vector<std::string> words,
                                            const NeedsHttpProgram& need);

/// Starts this program again with `words` and a heap on huge pages, which glibc can be asked for
/// only at the start. Returns if GLIBC_TUNABLES is set already, or if that fails.
void restart_with_huge_pages(std::vector<std::string> words);

}  // namespace cueseek::cli
