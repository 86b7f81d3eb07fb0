#pragma once

#include <unistd.h>

#include <filesystem>
#include <string>

namespace cueseek::bench {

/// A folder in shared memory, removed when dropped. On a disk that trims freed blocks, deleting or
/// overwriting a file takes milliseconds, which would swamp what is measured.
struct MemoryFolder {
  MemoryFolder() { std::filesystem::create_directory(path); }
  ~MemoryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
  MemoryFolder(const MemoryFolder&) = delete;
  MemoryFolder& operator=(const MemoryFolder&) = delete;

  const std::filesystem::path path = "/dev/shm/cueseek-bench-" + std::to_string(::getpid());
};

}  // namespace cueseek::bench
