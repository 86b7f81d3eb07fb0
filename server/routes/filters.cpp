#include "server/routes/filters.h"

#include <limits>

namespace cueseek::server {

std::vector<std::string_view> video_filters_and(std::initializer_list<std::string_view> others) {
  std::vector<std::string_view> names(others);
  for (const char* name :
       {"video", "track", "language", "channel", "tag", "date_from", "date_to"}) {
    names.emplace_back(name);
  }
  return names;
}

Filter read_filter(const Parameters& parameters, const Grant& grant) {
  constexpr std::int64_t latest = std::numeric_limits<std::int64_t>::max();
  Filter filter{.videos = parameters.all("video"),
                .tracks = parameters.all("track"),
                .languages = parameters.all("language"),
                .channels = parameters.all("channel"),
                .tags = parameters.all("tag"),
                .speakers = parameters.all("speaker"),
                .from_ms = parameters.integer("from_ms", 0, latest),
                .to_ms = parameters.integer("to_ms", 0, latest),
                .date_from = std::string(parameters.text("date_from").value_or("")),
                .date_to = std::string(parameters.text("date_to").value_or(""))};
  grant.confine(filter);
  return filter;
}

}  // namespace cueseek::server
