#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "cueseek/error.h"
#include "cueseek/transcript.h"
#include "tests/parsers/contract.h"

namespace cueseek::parsers {

using testing::HasSubstr;
using Strings = std::vector<std::string>;
using LineNumbers = std::vector<std::size_t>;

/// Parses, and checks what the interface promises of every file.
inline SubtitleFile parse(std::string_view bytes, const ParseOptions& options = {}) {
  SubtitleFile file = parse_subtitles(bytes, options);
  EXPECT_EQ(broken_promise(file), "");
  return file;
}

inline std::vector<Cue> only_cues(std::string_view bytes) {
  const SubtitleFile file = parse(bytes);
  EXPECT_LE(file.transcripts.size(), 1);
  return file.transcripts.empty() ? std::vector<Cue>() : file.transcripts.front().cues;
}

/// Each as "1000-2000 (speaker) text".
inline Strings described(const std::vector<Cue>& cues) {
  Strings lines;
  for (const Cue& cue : cues) {
    const std::string speaker = cue.speaker.empty() ? "" : "(" + cue.speaker + ") ";
    lines.push_back(fmt::format("{}-{} {}{}", cue.start_ms, cue.end_ms, speaker, cue.text));
  }
  return lines;
}

inline Strings cues_in(std::string_view bytes) { return described(only_cues(bytes)); }

inline Strings texts_in(std::string_view bytes) {
  Strings texts;
  for (const Cue& cue : only_cues(bytes)) texts.push_back(cue.text);
  return texts;
}

/// Each as "word 1000-1400".
inline Strings timed_words(const std::vector<Cue>& cues) {
  Strings words;
  for (const Cue& cue : cues) {
    for (const WordTime& word : cue.word_times) {
      words.push_back(fmt::format("{} {}-{}", cue.text.substr(word.offset, word.length),
                                  word.start_ms, word.end_ms));
    }
  }
  return words;
}

inline Strings words_in(std::string_view bytes) { return timed_words(only_cues(bytes)); }

inline LineNumbers warned_lines(std::string_view bytes) {
  LineNumbers lines;
  for (const ParseWarning& warning : parse(bytes).warnings) lines.push_back(warning.line);
  return lines;
}

/// "code: message", or nothing if the bytes can be read.
inline std::string refusal(std::string_view bytes, const ParseOptions& options = {}) {
  try {
    parse(bytes, options);
  } catch (const Error& error) {
    return fmt::format("{}: {}", to_string(error.code()), error.what());
  }
  return {};
}

inline std::string clock_time(std::int64_t ms, char separator = '.') {
  return fmt::format("{:02}:{:02}:{:02}{}{:03}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60,
                     separator, ms % 1000);
}

/// An SRT file that holds the cues' text as it is, markup and all.
inline std::string raw_srt(const std::vector<Cue>& cues) {
  std::string file;
  int number = 0;
  for (const Cue& cue : cues) {
    file += fmt::format("{}\n{} --> {}\n{}\n\n", ++number, clock_time(cue.start_ms, ','),
                        clock_time(cue.end_ms, ','), cue.text);
  }
  return file;
}

inline std::string one_cue(const std::string& text) { return raw_srt({{1000, 2000, text}}); }

inline std::string sample(const std::string& name) {
  std::ostringstream bytes;
  bytes << std::ifstream(CUESEEK_SOURCE_DIR "/tests/parsers/samples/" + name).rdbuf();
  return bytes.str();
}

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

/// Up to `most` of `pieces`, drawn at random.
inline std::string random_text(std::mt19937& random, const Strings& pieces, std::size_t most) {
  std::string text;
  for (std::size_t n = random() % (most + 1); n > 0; --n) text += pieces[random() % pieces.size()];
  return text;
}

}  // namespace cueseek::parsers
