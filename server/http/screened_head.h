#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cueseek::server {

/// A request's head, checked and made safe for cpp-httplib to parse.
///
/// Left to itself, cpp-httplib 0.11 skips malformed lines, guesses at the length of a body,
/// decodes %2F before routing, splits `q=a=b` wrongly, refuses a second '?', percent-decodes
/// header values, and runs recursive regular expressions over the path and the Range header.
struct ScreenedHead {
  /// Replaces the contents, reusing their memory. Throws `Problem` for anything on which two
  /// parsers could disagree.
  void assign(std::string_view head);

  std::string method;
  std::string target;  ///< As sent. cpp-httplib is shown "/".
  std::string bytes;   ///< For cpp-httplib.
  std::string range;   ///< Kept from cpp-httplib, which would slice any reply by it.
  std::uint64_t content_length = 0;
  bool chunked = false;
  bool expects_continue = false;
  bool wants_close = false;
};

}  // namespace cueseek::server
