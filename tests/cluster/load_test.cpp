#include <csignal>

#include "tests/cluster/local_cluster.h"

namespace cueseek::testing {
namespace {

class ClusterLoad : public ::testing::Test {
 protected:
  ClusterLoad() { node.await_ready(); }

  /// The counts of indexed, unchanged, removed and skipped.
  Json run(const Workplace& place, Words words) const {
    words.insert(words.end(), {"--nats", nats.urls(), "--json"});
    const Finished finished = place.run(words);
    EXPECT_EQ(finished.exit_code, 0) << finished.err;
    const Json report = finished.json();
    return {report["indexed"], report["unchanged"], report["removed"], report["skipped"].size()};
  }

  NatsServers nats{1};
  Node node{holding("all", nats)};
  Workplace feeder;
};

TEST_F(ClusterLoad, CopiesALibraryWhole) {
  Node single({CUESEEK_SOURCE_DIR "/sample_subtitles"});
  single.say("upload", "the old stone bridge");
  single.ask("PATCH", "/v1/videos/upload", R"({"date": "2024-05-01", "tags": ["a", "b"]})");
  single.ask("POST", "/v1/videos/stream/tracks/en/cues",
             R"({"cues": [{"start_ms": 0, "end_ms": 900, "text": "the old stone"}]})");
  single.ask("PUT", "/v1/watchlists/places", R"({"phrases": ["old stone", "the"]})");
  const Json tracks = single.get("/v1/stats").body["tracks"];

  EXPECT_EQ(run(single.folder, {"load"}), Json({tracks, 0, 0, 0}));
  for (const char* target :
       {"/v1/search?q=the&limit=1000&sort=newest", "/v1/videos/upload",
        "/v1/videos/walks%2Friver/tracks/en", "/v1/watchlists/places/search"}) {
    EXPECT_EQ(node.get(target), single.get(target)) << target;
  }
  EXPECT_EQ(node.get("/v1/stats").body["words"], single.get("/v1/stats").body["words"]);
  EXPECT_EQ(run(single.folder, {"load"}), Json({0, tracks, 0, 0}));
}

TEST_F(ClusterLoad, IndexSendsChangesAndLeavesOthersTracksAlone) {
  for (const std::string name : {"a", "b", "c", "d", "e"}) {
    feeder.write("subs/" + name + ".en.srt", srt_saying("first " + name));
  }
  node.say("e", "uploaded");
  EXPECT_EQ(run(feeder, {"index", "subs"}), Json({4, 0, 0, 1}));

  feeder.write("subs/a.en.srt", srt_saying("second words of a"));
  node.ask("PATCH", "/v1/videos/a", R"({"title": "Mine"})");
  node.say("b", "uploaded");
  node.ask("DELETE", "/v1/videos/c");
  for (const char* name : {"subs/b.en.srt", "subs/d.en.srt"})
    std::filesystem::remove(feeder / name);
  EXPECT_EQ(run(feeder, {"index", "subs", "--prune"}), Json({2, 0, 1, 1}));
  EXPECT_EQ(node.get("/v1/search?q=second").body["hits"][0]["title"], "Mine");
  EXPECT_EQ(node.count("uploaded"), 2);
  EXPECT_EQ(node.count("first"), 1);

  EXPECT_EQ(run(feeder, {"load", "--replace"}), Json({1, 2, 0, 0}));
  EXPECT_EQ(node.count("first+e"), 1);
}

TEST_F(ClusterLoad, AWatchGoesOnAfterAnOutage) {
  feeder.write("subs/a.en.srt", srt_saying("hello"));
  Process watch = feeder.start({"index", "subs", "--watch", "--nats", nats.urls()});
  EXPECT_TRUE(eventually([&] { return node.count("hello") == 1; }));
  node.stop(SIGTERM);
  feeder.write("subs/b.en.srt", srt_saying("goodbye"));
  std::filesystem::remove(feeder / "subs/a.en.srt");
  EXPECT_TRUE(eventually([&] { return feeder.run({"search", "goodbye"}).exit_code == 0; }));
  node.start();
  EXPECT_TRUE(eventually([&] { return node.count("goodbye") == 1 && node.count("hello") == 0; }));
  watch.signal(SIGTERM);
  EXPECT_EQ(watch.finish().exit_code, 0);
}

}  // namespace
}  // namespace cueseek::testing
