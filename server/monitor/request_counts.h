#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>
#include <string_view>
#include <vector>

#include "server/http/message.h"
#include "server/monitor/exposition.h"
#include "server/routes/route.h"

namespace cueseek::server {

/// Counts and times the requests of each route. No label holds anything that a client chose, so the
/// number of series is bounded. Any thread may call it.
class RequestCounts {
 public:
  /// `route` is an element of `all_routes()`, or null where none matched.
  void add(const FinishedRequest& request, const Route* route);

  void write_to(Exposition& out) const;

 private:
  static constexpr auto bucket_seconds =
      std::to_array({0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25,
                     0.5, 1.0, 2.5, 5.0, 10.0, 30.0});

  struct OfRoute {
    std::map<int, std::uint64_t> by_status;
    std::array<std::uint64_t, bucket_seconds.size() + 1> by_duration{};
    std::chrono::duration<double> duration{};
    std::uint64_t sent_bytes = 0;
  };

  struct Totals {
    std::vector<OfRoute> routes{all_routes().size() + 1};  ///< The last is for no route.
    std::map<std::string_view, std::uint64_t> by_error_code;
  };

  static void write_durations(const OfRoute& counts, const std::string& labels, Exposition& out);

  mutable std::mutex mutex_;
  Totals totals_;
};

}  // namespace cueseek::server
