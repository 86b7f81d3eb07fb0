#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cueseek::server {

class Problem;

/// A request whose head has arrived. Its views last until the handler returns.
class Request {
 public:
  [[nodiscard]] virtual std::string_view method() const = 0;
  /// The path and query as sent: it starts with '/', and nothing is decoded.
  [[nodiscard]] virtual std::string_view target() const = 0;
  /// Empty when absent.
  [[nodiscard]] virtual std::string_view header(const char* name) const = 0;
  /// Receives and decompresses the body, so a refusal before this call costs no upload. Call it
  /// at most once. Throws `Problem`.
  virtual std::string read_body() = 0;

 protected:
  ~Request() = default;
};

/// Content of a known length that is read as it is sent, and never compressed.
struct ContentSource {
  std::uint64_t length = 0;
  /// Puts bytes from `offset` on into `out` and returns how many. 0 ends the connection.
  std::function<std::size_t(std::uint64_t offset, std::span<char> out)> read;
};

struct Reply {
  int status = 200;
  std::string_view content_type;  ///< A literal.
  std::string body;
  std::vector<std::pair<std::string_view, std::string>> headers;  ///< Each name is a literal.
  /// In place of `body`, for a reply without a known end. It is called until it returns false, the
  /// client leaves or the server stops, and what it puts in `piece` is sent at once. Those are
  /// noticed only between calls, so it should wait no longer than a fraction of a second.
  std::function<bool(std::string& piece)> stream;
  ContentSource source;  ///< In place of `body`, unless its length is 0.
};

Reply json_reply(std::string json, int status = 200);
Reply problem_reply(const Problem& problem);
inline Reply empty_reply() { return {.status = 204}; }

/// Called by many threads at once. It does not throw.
using RequestHandler = std::function<Reply(Request&)>;

}  // namespace cueseek::server
