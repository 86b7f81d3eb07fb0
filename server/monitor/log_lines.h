#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "server/http/message.h"
#include "server/routes/route.h"

// Each is one line, whatever the client sent.
namespace cueseek::server {

using WallTime = std::chrono::system_clock::time_point;

/// `route` is null where none matched. Of the query, only what the route takes is shown, so neither
/// a token nor a key that was sent there by mistake is.
std::string request_log_line(const FinishedRequest& request, const Route* route, WallTime time,
                             bool as_json);

/// For a failure on the server's side.
std::string error_log_line(std::string_view cause, WallTime time, bool as_json);

}  // namespace cueseek::server
