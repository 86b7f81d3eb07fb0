#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace cueseek::server {

struct ByteRange {
  std::uint64_t first = 0;
  std::uint64_t length = 0;  ///< 0 when the range holds no byte of the file.
};

/// The part of a file of `size` bytes that a Range header asks for, cut to the file's end. Nothing
/// for a header that is to be ignored: absent, malformed, in another unit, or of several ranges.
std::optional<ByteRange> requested_range(std::string_view header, std::uint64_t size);

}  // namespace cueseek::server
