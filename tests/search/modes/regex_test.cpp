#include "search/modes/regex/program.h"
#include "tests/search/modes/mode_fixture.h"

namespace cueseek::testing {
namespace {

using Regex = ModeFixture<Mode::regex>;

TEST_F(Regex, MatchesAreLeftmostAndShowWholeWords) {
  say("a", "la la la, banana: 42 ships");
  EXPECT_EQ(found("la la"), Texts{"la la"});
  EXPECT_EQ(found("an"), Texts{"banana"});
  EXPECT_EQ(found(R"( \d+ (ships|boats))"), Texts{"42 ships"});
  EXPECT_EQ(found("la.*an"), Texts{"la la la, banana"});
  EXPECT_EQ(found("x*"), Texts{});
  EXPECT_EQ(found(R"(\s)"), Texts{});
}

TEST_F(Regex, ASilenceEndsTheText) {
  put("a", {{0, 900, "one two"}, {1000, 2000, "three"}, {20'000, 21'000, "four five"}});
  say("b", "six");
  EXPECT_EQ(found("t.*"), Texts{"two three"});
  EXPECT_EQ(found(R"(^\w+)"), (Texts{"one", "four", "six"}));
  EXPECT_EQ(found("e$"), (Texts{"three", "five"}));
}

TEST_F(Regex, LiteralTextIsFoldedLikeTheWords) {
  say("a", "You're in Straße 3.14; don't use Wi-Fi or C++ in time, at the CAFÉ.");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"STRASSE", "Straße"},    {"stra[ßx]e", "Straße"}, {R"(3\.14)", "3.14"},
      {R"(\d\.\d+)", "3.14"},   {"don't", "don't"},      {"don'?t", "don't"},
      {"(don|can)'t", "don't"}, {"you're", "You're"},    {"youre in", "You're in"},
      {"wi-?fi", "Wi-Fi"},      {"wi[-_]fi", "Wi-Fi"},   {R"(c\+\+ in)", "C++ in"},
      {R"(\QC++\E)", "C++"},    {"im", "time"},          {R"(time,\s+at)", "time, at"},
      {"time, at", "time, at"}, {R"(café\.)", "CAFÉ"},   {"cafe\u0301{1}$", "CAFÉ"},
      {R"(caf\xE9)", "CAFÉ"},   {"caf[é0-9]", "CAFÉ"},   {"ＣＡ[D-F]e", "CAFÉ"},
      {R"(caf\p{Lu})", "CAFÉ"}, {"ca[^é]e", "CAFÉ"},     {R"(time, \w+)", "time, at"}};
  for (const auto& [pattern, match] : cases) EXPECT_EQ(found(pattern), Texts{match}) << pattern;
  EXPECT_EQ(found(R"(1\.\d)"), Texts{});
  EXPECT_EQ(found("caf[^é]"), Texts{});
}

TEST_F(Regex, UnspacedScriptsAreWrittenAsUsual) {
  say("a", "お湯を10分冷まして、iPhoneで待つ");
  say("b", "차를 마셔요");
  EXPECT_EQ(found("お.を"), Texts{"お湯を"});
  EXPECT_EQ(found(R"(\d+(分|秒))"), Texts{"10分"});
  EXPECT_EQ(found("て、iphoneで"), Texts{"て、iPhoneで"});
  EXPECT_EQ(found(R"(\p{Han}{2})"), Texts{"分冷"});
  EXPECT_EQ(found("차를 마.요"), Texts{"차를 마셔요"});
}

TEST_F(Regex, ASyntaxErrorNamesItsPositionAndWhatWasExpected) {
  expect_refusal("é(b", "position 4 (the end of the query): expected ')'");
  expect_refusal("ab)", "position 3: expected a '('");
  expect_refusal("a[bc", "position 5 (the end of the query): expected ']'");
  expect_refusal("a|*", "position 3: expected something to repeat");
  expect_refusal("a**", "position 3: expected something to repeat");
  expect_refusal("a{3,2}", "position 2: expected counts in rising order");
  expect_refusal("a[z-a]", "position 3: expected a range");
  expect_refusal(R"((a)\1)", "position 4: expected an escape; RE2 has no backreferences");
  expect_refusal(R"(a\e)", "position 2: expected an escape");
  expect_refusal(R"(a\x{110000})", "position 4: expected a character's number");
  expect_refusal("a(?=b)", "position 4: expected ':', flags or P<name>; RE2 has no lookaround");
  expect_refusal(R"(a \p{Elvish})", "position 3: expected a class that RE2 knows");
  expect_refusal("a(b{40}){40}", "expected nested counts");
  expect_refusal(std::string(17, '(') + "a", "position 17: expected at most 16 levels");
  expect_refusal("(abcde){1000}", "too large");
  expect_refusal(R"(\pL{1000})", "too large");
  expect_refusal("", "no word");
}

std::string random_pattern(Random& random, const Texts& atoms, int depth) {
  std::string pattern;
  for (std::size_t count = 1 + random.below(4); count > 0; --count) {
    if (random.one_in(10)) pattern += random.pick({"^", "$", R"(\b)", R"(\B)", "(?U)"});
    if (depth > 0 && random.one_in(5)) {
      pattern += "(" + random_pattern(random, atoms, depth - 1);
      while (random.one_in(2)) pattern += "|" + random_pattern(random, atoms, depth - 1);
      pattern += ")";
    } else {
      pattern += random.pick(atoms);
    }
    if (random.one_in(3))
      pattern += random.pick({"?", "*", "+", "*?", "+?", "{2}", "{0,9}", "{1,}"});
  }
  return pattern;
}

// The rare words are what makes a search go by its literals and not scan.
const Texts regex_words{"an",  "a", "banana", "42",  "tan", "nab",
                        "bat", "7", "stab",   "c++", "ёж",  "antidisestablishmentarianism"};

TEST_F(Regex, AgreesWithRe2OverTheWholeText) {
  const Texts atoms{"a",     "an",      "(?: )",    "tan",         "stab",    "nab ",
                    "t a",   "(?: )ba", "42",       "еж",          ".",       R"(\w)",
                    R"(\d)", R"(\S)",   R"(\s)",    R"(\W)",       "[abt]",   "[^ a]",
                    "[^b]",  "[ -9]",   R"([\d ])", "[[:alpha:]]", "(?:.{3})"};
  expect_agreement(Mode::regex, regex_words, 600, [&](RandomLibrary& world) {
    const std::string pattern = random_pattern(world.random, atoms, 2);
    return Question{pattern, naive_regex(pattern)};
  });
}

TEST_F(Regex, AgreesWithAScanForItsFoldedPatternInEveryScript) {
  Texts vocabulary{"の", "を", "の", "an", "น้ำ", "茶", "차", "が", "I'm", "don't"};
  vocabulary.insert(vocabulary.end(), regex_words.begin(), regex_words.end());
  const Texts atoms{"の",      "茶",    "茶の",       "を 차",  "น",     "\u0E49", "が",
                    "AN",      " a",    "-",          "im",     "n't",   "Ёж",     R"(\+)",
                    ".",       "[^ ]",  R"(\S)",      R"(\w)",  "42",    "tan",    "[茶を]",
                    "[ぁ-ん]", R"(\s)", R"(\p{Han})", R"(\pM)", R"(\PZ)"};
  expect_agreement(Mode::regex, vocabulary, 600, [&](RandomLibrary& world) {
    const std::string pattern = random_pattern(world.random, atoms, 1);
    return Question{pattern, naive_regex(search::modes::RegexProgram(pattern).source())};
  });
}

TEST_F(Regex, EveryLiteralThatAMatchNeedsIsAClue) {
  const search::modes::RegexProgram program("(old.{0,9}stone).+bridges?");
  std::vector<Texts> clues;
  for (const search::modes::Clue& clue : program.analysis().clues) clues.push_back(clue.texts);
  EXPECT_THAT(clues, ::testing::UnorderedElementsAre(Texts{"old"}, Texts{"stone"},
                                                     Texts{"bridge", "bridges"}));
}

// Each literal is rare enough to be looked up, and common enough to be sieved by the other.
TEST_F(Regex, TwoLiteralsAcrossAGapAgreeWithRe2) {
  Random random(GTEST_FLAG_GET(random_seed));
  for (const Texts& fillers : {Texts{"x ", "y ", "zz "}, Texts{"x ", "茶 ", "の "}}) {
    NaiveLibrary model;
    std::string text = "stab ";
    for (int i = 0; i < 12'000; ++i) {
      text += random.one_in(12) ? random.pick({"stab ", "banana ", "tan "}) : random.pick(fillers);
    }
    const std::vector<Cue> cues{{0, 3'600'000, text + "banana"}};
    put("long", cues);
    model.videos["long"].tracks["en"] = {cues, "en"};
    for (const std::string pattern :
         {"stab.{0,3}banana", "tab.{0,9}nana", "stab.{5}tan", "nana .{0,6} sta",
          R"(tan (\S+ ){2}stab x)", "stab.{0,7}?(tan|banana)"}) {
      const SearchRequest request{.query = pattern, .mode = Mode::regex, .limit = 1000};
      const std::size_t expected = model.search(request, naive_regex(pattern)).size();
      EXPECT_GT(expected, 0U) << pattern;
      EXPECT_EQ(library->search(request).total, expected) << pattern;
    }
  }
}

// The larger a pattern, the less text RE2 is given at once: here about 200 bytes.
TEST_F(Regex, ReadingAStretchAtATimeChangesNoMatch) {
  Random random(GTEST_FLAG_GET(random_seed));
  std::string text;
  for (int i = 0; i < 1000; ++i) text += random.pick({"a ", "an ", "tan ", "banana ", "茶", "の"});
  say("long", text);
  const auto hits = [&](const std::string& pattern) {
    return library->search({.query = pattern, .mode = Mode::regex, .limit = 1000, .context = 0})
        .hits;
  };
  for (const std::string pattern : {R"(\S+ \S+)", "(a ){1,3}", "a.{0,20}n", "a.{0,20}?茶",
                                    R"( \w*)", R"(n\b.{3})", "^. |.$", "(an? )?"}) {
    const std::vector<Hit> whole = hits(pattern);
    EXPECT_FALSE(whole.empty()) << pattern;
    EXPECT_EQ(hits(pattern + "|q{1000}x{1000}z{1000}"), whole) << pattern;
  }
}

}  // namespace
}  // namespace cueseek::testing
