#include "server/names.h"

#include <algorithm>

#include "cueseek/error.h"
#include "server/text.h"

namespace cueseek::server {

std::size_t parse_choice(std::string_view what, std::string_view name,
                         std::span<const std::string_view> choices) {
  const auto found = std::ranges::find(choices, name);
  if (found == choices.end()) {
    throw Error(ErrorCode::invalid_argument, std::string(what) + " must be one of " +
                                                 join(choices) + ", not " + in_quotes(name));
  }
  return found - choices.begin();
}

}  // namespace cueseek::server
