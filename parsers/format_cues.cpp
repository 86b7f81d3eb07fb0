#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "cueseek/transcript.h"
#include "parsers/ascii.h"
#include "parsers/entities.h"
#include "parsers/tags.h"
#include "parsers/timing_line.h"

namespace cueseek {
namespace {

void write_time(std::string& out, std::int64_t time_ms, char separator) {
  const parsers::Milliseconds ms = parsers::clamp_time(time_ms);
  fmt::format_to(std::back_inserter(out), "{:02}:{:02}:{:02}{}{:03}", ms / 3'600'000,
                 ms / 60'000 % 60, ms / 1000 % 60, separator, ms % 1000);
}

void write_timing(std::string& out, const Cue& cue, char separator) {
  write_time(out, cue.start_ms, separator);
  out += " --> ";
  write_time(out, cue.end_ms, separator);
  out += '\n';
}

/// Whether the first character of `rest` would be read as markup.
bool is_taken_for_markup(std::string_view rest) {
  return parsers::take_tag(rest) || parsers::take_entity(rest);
}

/// Whether a line would be read as the start of another cue or segment.
bool is_taken_for_structure(std::string_view line) {
  line = parsers::trim(line);
  return !line.empty() && (line.ends_with("WEBVTT") || parsers::read_arrow_timing(line).is_timing);
}

/// WebVTT escapes every `<`, `>` and `&`. Many SRT players know no escapes, so there a character
/// is escaped only where it would be misread.
void write_character(std::string& out, std::string_view rest, bool is_vtt) {
  const char c = rest.front();
  if (!(is_vtt && (c == '<' || c == '>' || c == '&')) && !is_taken_for_markup(rest)) {
    out += c;
  } else {
    out += c == '<' ? "&lt;" : (c == '>' ? "&gt;" : (c == '&' ? "&amp;" : "&#123;"));
  }
}

void write_text(std::string& out, const Cue& cue, bool is_vtt) {
  auto word = is_vtt ? cue.word_times.begin() : cue.word_times.end();
  // Text before the first timestamp starts with the cue.
  if (is_vtt && cue.word_times.size() > 1 && word->offset == 0 && word->start_ms == cue.start_ms) {
    ++word;
  }
  std::string_view separator;
  for (std::string_view rest = cue.text; !rest.empty();) {
    std::string_view line = parsers::take_field(rest, '\n');
    if (parsers::trim(line).empty()) continue;
    out += std::exchange(separator, "\n");
    for (const bool hides_structure = is_taken_for_structure(line); !line.empty();
         line.remove_prefix(1)) {
      for (; word != cue.word_times.end() && word->offset <= line.data() - cue.text.data();
           ++word) {
        out += '<';
        write_time(out, word->start_ms, '.');
        out += '>';
      }
      if (hides_structure && (line.front() == ':' || line.front() == 'W')) {
        fmt::format_to(std::back_inserter(out), "&#{};", static_cast<int>(line.front()));
      } else {
        write_character(out, line, is_vtt);
      }
    }
  }
}

std::string on_one_line(std::string text) {
  std::ranges::replace_if(text, parsers::is_space, ' ');
  return text;
}

void write_vtt_cue(std::string& out, const Cue& cue) {
  out += '\n';
  write_timing(out, cue, '.');
  if (!cue.speaker.empty()) {
    out += "<v ";
    const std::string name = on_one_line(cue.speaker);
    for (std::string_view rest = name; !rest.empty(); rest.remove_prefix(1)) {
      write_character(out, rest, true);
    }
    out += '>';
  }
  write_text(out, cue, true);
  out += cue.speaker.empty() ? "\n" : "</v>\n";
}

void write_srt_cue(std::string& out, const Cue& cue, std::size_t number) {
  fmt::format_to(std::back_inserter(out), "{}\n", number);
  write_timing(out, cue, ',');
  write_text(out, cue, false);
  out += "\n\n";
}

}  // namespace

std::string format_cues(const std::vector<Cue>& cues, TranscriptFormat format) {
  std::string out = format == TranscriptFormat::vtt ? "WEBVTT\n" : "";
  std::size_t number = 0;
  for (const Cue& cue : cues) {
    switch (format) {
      case TranscriptFormat::vtt: write_vtt_cue(out, cue); break;
      case TranscriptFormat::srt: write_srt_cue(out, cue, ++number); break;
      case TranscriptFormat::txt: out.append(on_one_line(cue.text)).push_back('\n'); break;
    }
  }
  return out;
}

}  // namespace cueseek
