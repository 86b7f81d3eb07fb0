#include "server/monitor/request_counts.h"

#include <algorithm>

namespace cueseek::server {
namespace {

std::string route_labels(std::size_t place) {
  if (place == all_routes().size()) return R"(method="other",route="other")";
  const Route& route = all_routes()[place];
  return fmt::format(R"(method="{}",route="{}")", route.method, route.path);
}

}  // namespace

void RequestCounts::add(const FinishedRequest& request, const Route* route) {
  const std::chrono::duration<double> duration = request.duration;
  const auto bucket =
      std::ranges::lower_bound(bucket_seconds, duration.count()) - bucket_seconds.begin();
  const std::lock_guard lock(mutex_);
  OfRoute& counts =
      route == nullptr ? totals_.routes.back() : totals_.routes[route - all_routes().data()];
  ++counts.by_status[request.status];
  ++counts.by_duration[bucket];
  counts.duration += duration;
  counts.sent_bytes += request.sent_bytes;
  if (!request.error_code.empty()) ++totals_.by_error_code[request.error_code];
}

void RequestCounts::write_to(Exposition& out) const {
  std::unique_lock lock(mutex_);
  const Totals totals = totals_;
  lock.unlock();
  std::vector<std::pair<std::string, const OfRoute*>> used;
  for (std::size_t place = 0; place < totals.routes.size(); ++place) {
    const OfRoute& counts = totals.routes[place];
    if (!counts.by_status.empty()) used.emplace_back(route_labels(place), &counts);
  }

  out.family("cueseek_http_requests_total", "counter", "Requests answered.");
  for (const auto& [labels, counts] : used) {
    for (const auto& [status, count] : counts->by_status) {
      out.sample(fmt::format(R"({},status="{}")", labels, status), count);
    }
  }
  out.family("cueseek_http_request_duration_seconds", "histogram",
             "From the end of a request's headers until its reply has been sent.");
  for (const auto& [labels, counts] : used) write_durations(*counts, labels, out);
  out.family("cueseek_http_sent_bytes_total", "counter", "Bytes of replies, with their headers.");
  for (const auto& [labels, counts] : used) out.sample(labels, counts->sent_bytes);
  out.family("cueseek_http_errors_total", "counter", "Requests refused or failed, by error code.");
  for (const auto& [code, count] : totals.by_error_code) {
    out.sample(fmt::format(R"(code="{}")", code), count);
  }
}

void RequestCounts::write_durations(const OfRoute& counts, const std::string& labels,
                                    Exposition& out) {
  std::uint64_t so_far = 0;
  for (std::size_t bucket = 0; bucket < counts.by_duration.size(); ++bucket) {
    const std::string bound =
        bucket < bucket_seconds.size() ? fmt::format("{}", bucket_seconds[bucket]) : "+Inf";
    so_far += counts.by_duration[bucket];
    out.sample(fmt::format(R"({},le="{}")", labels, bound), so_far, "_bucket");
  }
  out.sample(labels, counts.duration.count(), "_sum");
  out.sample(labels, so_far, "_count");
}

}  // namespace cueseek::server
