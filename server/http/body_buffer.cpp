#include "server/http/body_buffer.h"

#include "server/problem.h"

namespace cueseek::server {
namespace {

constexpr std::size_t small_body_bytes = std::size_t{64} << 10U;
constexpr std::size_t full_bodies_at_once = 4;

}  // namespace

BodyBuffer::~BodyBuffer() {
  if (claimed_ > 0) budget_.claimed_bytes -= claimed_;
}

void BodyBuffer::check_size(std::uint64_t bytes) const {
  if (bytes <= budget_.max_body_bytes) return;
  throw Problem(ErrorCode::too_large, "the request body is past the limit of " +
                                          std::to_string(budget_.max_body_bytes) + " bytes");
}

void BodyBuffer::append(std::string_view bytes) {
  const std::size_t size = bytes_.size() + bytes.size();
  check_size(size);
  if (size > small_body_bytes) {
    const std::size_t more = size - std::exchange(claimed_, size);
    if ((budget_.claimed_bytes += more) / full_bodies_at_once > budget_.max_body_bytes) {
      throw Problem(503, "overloaded", "too many large uploads are under way; try again shortly");
    }
  }
  bytes_ += bytes;
}

}  // namespace cueseek::server
