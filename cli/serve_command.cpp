#include <fmt/core.h>

#include <array>
#include <cctype>
#include <csignal>
#include <future>

#include "cli/commands.h"
#include "cli/heap_trimmer.h"
#include "cli/index_output.h"
#include "cli/open_library.h"
#include "cli/shared_options.h"
#include "cli/stop_signals.h"
#include "cli/terminal.h"
#include "server/json_writer.h"
#include "server/names.h"
#include "server/server.h"
#include "server/text.h"

namespace cueseek::cli {
namespace {

constexpr const char* serve_keys = R"(Keys come from the environment:
  CUESEEK_WRITE_KEY   Required for writes, as "Authorization: Bearer KEY". It also reads.
  CUESEEK_READ_KEY    Required for reads.
Without a write key, a server that has a read key or listens beyond this machine is read-only.)";

/// In the order of `server::LoggedRequests`.
constexpr std::array<std::string_view, 3> logged_request_names{"all", "failed", "none"};

/// Watching and serving end together, whichever of them ends first and however it does.
struct StopOnExit {
  std::stop_source& source;
  ~StopOnExit() { source.request_stop(); }
};

void add_server_options(Arguments& arguments, server::ServerOptions& options) {
  arguments.text({"--host", "ADDRESS", "Listen here (default: 127.0.0.1)"}, options.host);
  arguments.number({"--port", "N", "Listen on this port (default: 8080); 0 takes a free one"},
                   {0, 65535}, [&](std::int64_t port) { options.port = static_cast<int>(port); });
  arguments.texts({"--allow-host", "NAME", "Accept this name in Host, as a proxy sends it"},
                  options.allowed_hosts);
  arguments.texts({"--cors-origin", "ORIGIN", "Let this site's pages call the server"},
                  options.cors_origins);
  arguments.number({"--max-connections", "N", "Open connections (default: 1024)"}, {1, 1'000'000},
                   [&](std::int64_t count) { options.max_connections = count; });
  arguments.number({"--max-costly-searches", "N", "Run so many at once (default: twice the cores)"},
                   {1, 1'000'000},
                   [&](std::int64_t count) { options.max_costly_searches = count; });
  arguments.flag("--follow-media-links", "Serve media files that are symbolic links",
                 options.follow_media_links);
  add_search_timeout(arguments, options.search_timeout);
  arguments.file_size_limit(options.max_body_bytes);
  arguments.footer(serve_keys);
  options.read_key = environment("CUESEEK_READ_KEY");
  options.write_key = environment("CUESEEK_WRITE_KEY");
}

void add_live_options(Arguments& arguments, LibraryOptions& options) {
  arguments.number(
      {"--seal-after-ms", "N", "Index a live track when idle so long (default: 60000)"},
      {1, max_time_ms},
      [&](std::int64_t ms) { options.seal_after = std::chrono::milliseconds(ms); });
  arguments.number(
      {"--event-window-ms", "N", "Keep events for reconnecting clients (default: 300000)"},
      {1000, max_time_ms},
      [&](std::int64_t ms) { options.event_window = std::chrono::milliseconds(ms); });
}

std::string address_of(const std::string& host, int port) {
  if (host == "0.0.0.0") return address_of("127.0.0.1", port);
  if (host == "::") return address_of("::1", port);
  const bool needs_brackets = host.find(':') != std::string::npos && !host.starts_with('[');
  return fmt::format("http://{}:{}", needs_brackets ? '[' + host + ']' : host, port);
}

std::string first_words(std::string_view text) {
  const std::string_view line = server::take_until(text, '\n');
  std::size_t end = 0;
  for (int i = 0; i < 3 && end != std::string_view::npos; ++i) end = line.find(' ', end + 1);
  return std::string(line.substr(0, end));
}

/// Words from the start of the library, so that the example has a hit.
std::string example_phrase(const Library& library) {
  constexpr std::size_t cues_to_try = 20;
  for (std::size_t cue = 0; cue < cues_to_try; ++cue) {
    try {
      for (const Video& video : library.videos({}, 1).videos) {
        const std::vector<Cue> cues = library.cues(video.id, video.tracks.front().id);
        if (cue >= cues.size()) break;
        const SearchRequest request{.query = first_words(cues[cue].text)};
        if (library.search(request).total > 0) return request.query;
      }
    } catch (const Error&) {
      continue;  // A cue such as "♪" holds no word. Nor may a damaged track keep the server down.
    }
  }
  return "hello";
}

/// What is left needs no escape in a URL, nor between a shell's single quotes.
std::string query_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) != 0 || c == ' ') {
      encoded += c == ' ' ? '+' : c;
    } else {
      encoded += fmt::format("%{:02X}", byte);
    }
  }
  return encoded;
}

void announce(const Library& library, const server::ServerOptions& options,
              const std::string& address, bool json) {
  const std::string example = address + "/v1/search?q=" + query_encoded(example_phrase(library));
  if (json) {
    server::JsonWriter line;
    line.begin_object().key("url").text(address).key("example").text(example).end_object();
    print_line(line.take());
  } else {
    print_line(fmt::format(
        "Serving {} at {}\nTry: curl {}'{}'", count_of(library.stats().videos, "video"), address,
        options.read_key.empty() ? "" : "-H \"Authorization: Bearer $CUESEEK_READ_KEY\" ",
        example));
  }
  std::fflush(stdout);
}

}  // namespace

Outcome run_serve(Arguments& arguments) {
  std::vector<std::string> operands;
  server::ServerOptions options;
  WatchOptions watch;
  arguments.operands("PATH", "Files and folders to index and watch", Arguments::Count::any,
                     operands);
  add_server_options(arguments, options);
  std::string logged = "all";
  arguments.text({"--log-requests", "WHICH", "Log all (default), failed or none on standard error"},
                 logged);
  add_folder_options(arguments, watch);
  LibraryOptions opening;
  add_live_options(arguments, opening);
  add_merge_memory(arguments, opening);
  arguments.parse();
  options.logged_requests = static_cast<server::LoggedRequests>(
      server::parse_choice("--log-requests", logged, logged_request_names));
  options.log_as_json = arguments.json();
  const std::vector<std::filesystem::path> paths = existing_paths(operands);

  std::signal(SIGPIPE, SIG_IGN);  // Losing the reader of the log must not end the server.
  StopSignals signals;
  [[maybe_unused]] const HeapTrimmer trimmer;
  opening.max_file_bytes = options.max_body_bytes;
  Library library = open_library(arguments, opening);
  server::Server server(library, options);
  const std::string address = address_of(options.host, server.bind());
  if (server.read_only()) print_note(server.read_only_reason());

  // Clients queue until the folders are indexed, so that none gets a partial answer.
  std::future<void> serving;
  const auto start_serving = [&] {
    if (serving.valid()) return;
    announce(library, options, address, arguments.json());
    serving = std::async(std::launch::async, [&] {
      const StopOnExit stop_watching{signals.source()};
      server.run();
    });
  };
  const std::stop_callback stop_serving(signals.source().get_token(), [&] { server.stop(); });
  const StopOnExit stop_on_error{signals.source()};

  if (paths.empty()) {
    start_serving();
  } else {
    IndexOutput output(arguments.json());
    watch.index.stop = signals.source().get_token();
    watch.index.on_progress = [&](const IndexProgress& progress) { output.show(progress); };
    watch.on_report = [&](const IndexReport& report) {
      output.show(report);
      start_serving();
    };
    library.watch(paths, watch);
  }
  if (serving.valid()) serving.get();
  std::clearerr(stdout);
  return Outcome::success;
}

}  // namespace cueseek::cli
