#include <csignal>
#include <set>

#include "tests/cluster/local_cluster.h"

namespace cueseek::testing {
namespace {

/// Reads server-sent events.
class EventStream {
 public:
  EventStream(const Node& node, const std::string& query, const HeaderLines& headers = {})
      : client_(node.port()) {
    client_.send(request_text("GET", "/v1/events?" + query, {}, headers));
    EXPECT_EQ(client_.receive_head().status, 200);
  }

  /// The video of the next hit, "missed", or "end".
  std::string next() {
    for (std::string kind;;) {
      const std::optional<std::string> line = next_line();
      if (!line) return "end";
      if (line->starts_with("event: ")) kind = line->substr(7);
      if (line->starts_with("id: ")) last_id = line->substr(4);
      if (!line->starts_with("data: ")) continue;
      return kind == "hit" ? Json::parse(line->substr(6))["video"].get<std::string>() : kind;
    }
  }

  std::multiset<std::string> next(int count) {
    std::multiset<std::string> all;
    while (count-- > 0) all.insert(next());
    return all;
  }

  std::string last_id;

 private:
  // The lines that frame chunks pass for unknown fields.
  std::optional<std::string> next_line() {
    std::string line;
    for (std::string byte; (byte = client_.receive_bytes(1)) != "\n"; line += byte) {
      if (byte.empty()) return std::nullopt;
    }
    return line == "0\r" ? std::nullopt : std::optional(line);
  }

  Client client_;
};

Answer append(const Node& node, const std::string& video, int second, const std::string& text) {
  const Json cue{{"start_ms", second * 1000}, {"end_ms", second * 1000 + 900}, {"text", text}};
  return node.ask("POST", "/v1/videos/" + video + "/tracks/en/cues",
                  Json{{"cues", Json::array({cue})}}.dump());
}

TEST(ClusterEvents, ComeFromEveryShardAndResumeOnAnotherNode) {
  const NatsServers nats(1);
  Node first(holding("0-2", nats));
  Node second(holding("1-3", nats));
  first.await_ready();
  second.await_ready().say("old", "breaking news");

  std::optional<EventStream> events(std::in_place, first, "q=breaking+news");
  std::multiset<std::string> videos;
  for (std::uint32_t shard = 0; shard < 4; ++shard) {
    append(second, video_in(shard), 0, "some breaking");
    append(first, video_in(shard), 1, "news now");
    videos.insert(video_in(shard));
  }
  EXPECT_EQ(events->next(4), videos);

  const std::string id = events->last_id;
  events.reset();
  for (const std::string& video : videos) append(first, video, 2, "more breaking news");
  events.emplace(second, "q=breaking+news", HeaderLines{"Last-Event-ID: " + id});
  EXPECT_EQ(events->next(4), videos);
  first.say("last", "breaking news");
  EXPECT_EQ(events->next(), "last");
  EXPECT_EQ(first.get("/v1/events?q=news&last_event_id=a%20b_junk").status, 400);
}

TEST(ClusterEvents, SayMissedWhenTheirReplicaGoes) {
  const NatsServers nats(1);
  const Node gateway(holding("none", nats));
  Node first(holding("1", nats));
  const std::string video = video_in(1);
  first.await_ready();
  EventStream events(gateway, "q=goal&video=" + video);
  Node second(holding("1", nats));
  second.await_ready();
  first.stop(SIGKILL);
  EXPECT_EQ(events.next(), "missed");
  append(gateway, video, 0, "what a goal");
  EXPECT_EQ(events.next(), video);
}

TEST(ClusterEvents, FollowAWatchListUntilItIsRemoved) {
  const NatsServers nats(1);
  Node first(holding("0-1", nats));
  Node second(holding("2-3", nats));
  second.await_ready();
  EXPECT_EQ(first.await_ready().get("/v1/events?watchlist=brands").status, 404);
  first.ask("PUT", "/v1/watchlists/brands", R"({"phrases": ["red kettle", "blue door"]})");
  EventStream events(second, "watchlist=brands");
  append(first, video_in(3), 0, "behind the blue door");
  EXPECT_EQ(events.next(), video_in(3));
  first.ask("DELETE", "/v1/watchlists/brands");
  EXPECT_EQ(events.next(), "end");
}

}  // namespace
}  // namespace cueseek::testing
