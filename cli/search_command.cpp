#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/open_library.h"
#include "cli/shared_options.h"
#include "cli/terminal.h"
#include "server/json_output.h"
#include "server/names.h"

namespace cueseek::cli {
namespace {

constexpr const char* search_examples = R"(Examples:
  cueseek search old stone bridge
  cueseek search --mode fuzzy "old stoen bridge"
  cueseek search --mode regex '\d+ (ships|boats)'
  cueseek search --mode query 'kettle NEAR/10s (tea OR coffee)')";

SearchRequest read_request(Arguments& arguments) {
  SearchRequest request;
  Filter& filter = request.filter;
  std::vector<std::string> words;
  std::string mode = "phrase";
  std::string sort;
  arguments.operands("QUERY", "What is said; several arguments are joined by spaces",
                     Arguments::Count::one_or_more, words);
  arguments.text(
      {"-m,--mode", "MODE", "phrase (default), prefix, substring, fuzzy, regex or query"}, mode);
  add_video_filters(arguments, filter);
  add_hit_filters(arguments, filter);
  arguments.text(
      {"--sort", "ORDER", "video (default), newest, oldest or closest (fuzzy's default)"}, sort);
  arguments.number({"-n,--limit", "N", "Hits to print (default: 20); 0 only counts"},
                   {0, max_page_size}, [&](std::int64_t hits) { request.limit = hits; });
  arguments.text({"--cursor", "CURSOR", "Go on after an earlier page"}, request.cursor);
  arguments.number({"-C,--context", "N", "Words on either side of a hit (default: 10)"},
                   {0, max_context_words}, [&](std::int64_t count) { request.context = count; });
  add_search_timeout(arguments, request.timeout);
  arguments.footer(search_examples);
  arguments.parse();

  request.query = joined_by_spaces(words);
  request.mode = server::parse_mode(mode);
  if (!sort.empty()) request.sort = server::parse_sort(sort);
  return request;
}

std::string highlighted(const Hit& hit, const Painter& paint) {
  return printable(hit.before) + paint(Style::match, hit.match) + printable(hit.after);
}

/// For a person: the hits under a heading for each track.
void print_grouped(const std::vector<Hit>& hits, const Painter& paint) {
  const Hit* previous = nullptr;
  for (const Hit& hit : hits) {
    if (previous == nullptr || previous->video != hit.video || previous->track != hit.track) {
      if (previous != nullptr) print_line("");
      const bool title_adds_nothing = hit.video.ends_with(hit.title);
      print_line(paint(Style::heading, title_adds_nothing ? hit.video : hit.title) + "  " +
                 paint(Style::detail, (title_adds_nothing ? "" : hit.video + "  ") + hit.track));
    }
    const std::string speaker = hit.speaker.empty() ? "" : paint(Style::detail, hit.speaker + ": ");
    print_line(paint(Style::time, fmt::format("{:>11}", format_time(hit.start_ms))) + "  " +
               speaker + highlighted(hit, paint));
    if (!hit.url.empty()) print_line(std::string(13, ' ') + paint(Style::detail, hit.url));
    previous = &hit;
  }
}

/// For a pipe: one line for each hit, with tabs between its fields.
void print_rows(const std::vector<Hit>& hits, const Painter& paint) {
  for (const Hit& hit : hits) {
    print_line(fmt::format("{}\t{}\t{}\t{}", paint(Style::heading, hit.video), printable(hit.track),
                           paint(Style::time, format_time(hit.start_ms)), highlighted(hit, paint)));
  }
}

void print_total(const SearchRequest& request, const SearchResult& result) {
  if (result.total == 0) {
    print_note(request.mode == Mode::phrase ? "No hits. --mode fuzzy allows for typos."
                                            : "No hits.");
  } else if (!result.next.empty()) {
    print_note(next_page_note(result.hits.size(), result.total, "hit", result.next));
  } else if (is_terminal(stdout)) {
    print_note(count_of(result.total, "hit") + '.');
  }
}

}  // namespace

Outcome run_search(Arguments& arguments) {
  const SearchRequest request = read_request(arguments);
  const SearchResult result = open_for_reading(arguments).search(request);
  if (arguments.json()) {
    print_line(server::to_json(result));
  } else if (request.limit == 0) {
    print_line(std::to_string(result.total));
  } else {
    (is_terminal(stdout) ? print_grouped : print_rows)(result.hits, Painter(arguments.color()));
    print_total(request, result);
  }
  return result.total > 0 ? Outcome::success : Outcome::incomplete;
}

}  // namespace cueseek::cli
