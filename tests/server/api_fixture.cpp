#include "tests/server/api_fixture.h"

namespace cueseek::testing {

ApiFixture::ApiFixture() : library(std::make_unique<Library>(folder / "library.db")) {
  library->put_track("walks/river", "en",
                     "1\n00:00:01,000 --> 00:00:04,000\nWe crossed the old stone\n\n"
                     "2\n00:00:04,000 --> 00:00:06,000\nbridge at noon.\n\n"
                     "3\n00:00:30,000 --> 00:00:32,000\nBridge two: \"C++\" & x=y?\n\n"
                     "4\n00:01:00,000 --> 00:01:02,000\nBridge three.\n");
  library->put_track("town", "en",
                     "WEBVTT\n\n00:10.000 --> 00:14.000\n"
                     "<v Ann>The <00:11.000>bridge <00:12.000>is shut\n");
  library->put_track("town", "de", "WEBVTT\n\n00:10.000 --> 00:14.000\nDie Brücke ist zu\n");
  library->put_track("zoo", "en", "1\n00:00:01,000 --> 00:00:03,000\nA bridge, a rope bridge\n");
  library->update_video("walks/river", {.url = "https://example.org/river.mp4",
                                        .channel = "Walks",
                                        .date = "2024-05-01",
                                        .tags = std::vector<std::string>{"water"}});
  library->update_video("town", {.date = "2023-01-01"});
}

void ApiFixture::start() {
  stop();
  server = std::make_unique<server::Server>(*library, options);
  port_ = server->bind();
  thread_ = std::thread([this] { server->run(); });
}

void ApiFixture::stop() {
  if (!server) return;
  server->stop();
  if (thread_.joinable()) thread_.join();
  server.reset();
}

int ApiFixture::port() {
  if (!server) start();
  return port_;
}

Response ApiFixture::call(std::string_view method, std::string_view target, std::string_view body,
                          const HeaderLines& headers) {
  Client client(port());
  client.send(request_text(method, target, body, headers));
  return method == "HEAD" ? client.receive_head() : client.receive();
}

Json ApiFixture::get_json(std::string_view target) {
  const Response response = get(target);
  if (response.status != 200) throw std::runtime_error(std::string(target) + ": " + response.body);
  return json_of(response);
}

std::filesystem::path ApiFixture::index_film(const std::string& bytes) {
  folder.write("in/film.en.srt", short_srt);
  folder.write("in/film.ogv", bytes);
  library->index({folder / "in"});
  return folder / "in/film.ogv";
}

Json ApiFixture::each(const Json& items, const char* field) {
  Json values = Json::array();
  for (const Json& item : items) values.push_back(item.at(field));
  return values;
}

}  // namespace cueseek::testing
