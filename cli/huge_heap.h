#pragma once

#include <malloc.h>
#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace cueseek::cli {

/// Asks that the next 2 MiB of heap be one huge page, which costs one page fault and not hundreds.
/// It is only a hint, for a process that ends within milliseconds.
inline void start_heap_on_huge_page() {
#ifdef __GLIBC__
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  // So that the block comes from the top of the heap, and stays there once it is freed.
  ::mallopt(M_MMAP_THRESHOLD, 4 * huge_page);
  ::mallopt(M_TRIM_THRESHOLD, 8 * huge_page);
  auto* const block = static_cast<char*>(std::malloc(2 * huge_page));
  if (block == nullptr) return;
  const std::size_t before_page = -reinterpret_cast<std::uintptr_t>(block) % huge_page;
  ::madvise(block + before_page, huge_page, MADV_HUGEPAGE);
  std::free(block);
  [[maybe_unused]] static void* volatile const filler = std::malloc(before_page);
#endif
}

}  // namespace cueseek::cli
