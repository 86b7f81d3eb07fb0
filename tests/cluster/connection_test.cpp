#include <csignal>

#include "tests/cluster/local_cluster.h"

namespace cueseek::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// What a node that cannot start says.
std::string refusal(const Workplace& place, Words options, const Launch& launch = {}) {
  options.insert(options.begin(), {"serve", "--port", "0"});
  const Finished finished = place.run(options, launch);
  EXPECT_EQ(finished.exit_code, 2) << finished.err;
  return finished.err;
}

/// A self-signed certificate for an address, as NAME.pem and NAME.key.
void certify(const Workplace& place, const std::string& name, const std::string& address) {
  const Finished made = place.shell(
      "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=" +
      name + " -addext subjectAltName=IP:" + address + " -out " + name + ".pem -keyout " + name +
      ".key");
  ASSERT_EQ(made.exit_code, 0) << made.err;
}

std::string tls_settings(const Workplace& keys, const std::string& server) {
  return "tls { verify: true, timeout: 20, cert_file: \"" + (keys / (server + ".pem")).string() +
         "\", key_file: \"" + (keys / (server + ".key")).string() + "\", ca_file: \"" +
         (keys / "node.pem").string() + "\" }\n";
}

TEST(ClusterConnection, UsesTlsAndAPassword) {
  const Workplace keys;
  certify(keys, "server", NatsServers::host(0));
  certify(keys, "node", "127.0.0.1");
  certify(keys, "elsewhere", "127.0.0.1");
  const std::string login = "authorization { user: seeker, password: sesame, timeout: 20 }";
  std::optional<NatsServers> nats(std::in_place, 1, tls_settings(keys, "server") + login);
  const auto trusting = [&](const std::string& name) {
    return holding("all", *nats,
                   {"--nats-ca", keys / (name + ".pem"), "--nats-cert", keys / "node.pem",
                    "--nats-key", keys / "node.key"});
  };
  const Launch right{{"CUESEEK_NATS_USER=seeker", "CUESEEK_NATS_PASSWORD=sesame"}};
  const Launch wrong{{"CUESEEK_NATS_USER=seeker", "CUESEEK_NATS_PASSWORD=barley"}};
  EXPECT_EQ(Node(trusting("server"), right).await_ready().say("v", "hello").status, 201);

  EXPECT_THAT(refusal(keys, trusting("server"), wrong),
              ::testing::AllOf(HasSubstr("Authorization"), Not(HasSubstr("barley"))));
  EXPECT_THAT(refusal(keys, trusting("node"), right), HasSubstr("SSL"));
  EXPECT_THAT(refusal(keys, trusting("absent"), right), HasSubstr("absent.pem"));
  nats.emplace(1, tls_settings(keys, "elsewhere") + login);
  EXPECT_THAT(refusal(keys, trusting("elsewhere"), right), HasSubstr("SSL"));
}

TEST(ClusterConnection, UsesATokenAndNeverRepeatsOne) {
  const NatsServers nats(1, "authorization { token: sesame, timeout: 20 }");
  EXPECT_EQ(Node(holding("all", nats), {{"CUESEEK_NATS_TOKEN=sesame"}}).await_ready().count("a"),
            0);
  const std::string host = NatsServers::host(0);
  for (const std::string& url : {"nats://barley@" + host + ":24222", "nats://barley@" + host + ":x",
                                 "nats://barley@" + host + ":24223"}) {
    EXPECT_THAT(refusal({}, {"--nats", url}),
                ::testing::AllOf(HasSubstr("NATS"), Not(HasSubstr("barley"))));
  }
}

TEST(ClusterConnection, RefusesOptionsThatDoNotFit) {
  const NatsServers nats(1);
  const Workplace place;
  place.write("subs/a.srt", srt_saying("hello"));
  EXPECT_THAT(place.run({"index", "subs", "--nats", nats.urls()}).err, HasSubstr("has no cluster"));
  EXPECT_THAT(refusal(place, {"--shards", "0-3"}), HasSubstr("need --nats"));
  EXPECT_THAT(refusal(place, holding("2-4", nats)), HasSubstr("there is no shard 4"));
  EXPECT_THAT(refusal(place, holding("all", nats, {"subs"})), HasSubstr("index --watch --nats"));
  EXPECT_THAT(refusal(place, holding("all", nats, {"--cluster", "a.b"})), HasSubstr("name"));
  EXPECT_THAT(refusal(place, holding("all", nats, {"--stream-replicas", "3"})),
              HasSubstr("single"));

  const Node node(holding("all", nats));
  EXPECT_THAT(refusal(node.folder, holding("3", nats)), HasSubstr("its own --db"));
  EXPECT_THAT(refusal(place, {"--nats", nats.urls(), "--shard-count", "8"}),
              HasSubstr("has 4 shards"));
  ASSERT_EQ(place.run({"index", "subs", "--db", "cueseek.shard-0.db"}).exit_code, 0);
  EXPECT_THAT(refusal(place, holding("0", nats)), HasSubstr("did not come from cueseek_0"));
}

}  // namespace
}  // namespace cueseek::testing
