#include "tests/search/reports/texts.h"
#include "tests/support/library_fixture.h"

namespace cueseek::testing {
namespace {

using ::testing::ElementsAre;

class Phrases : public LibraryFixture {
 protected:
  std::vector<std::string> listed(const PhrasesRequest& request = {}) {
    return counted(library->phrases(request).phrases);
  }

  /// Talk in which `filler` comes 60 times, `joint` 120 times and `catchphrase` 8 times.
  static std::string talk(const std::string& filler, const std::string& joint,
                          const std::string& catchphrase) {
    std::string text;
    for (int i = 0; i < 120; ++i) {
      if (i % 2 == 0) text += filler + " ";
      text += numbered("a", i, 1) + joint + " " + numbered("b", 3 * i, 3);
      if (i % 15 == 0) text += catchphrase + " " + numbered("c", i, 1);
    }
    return text;
  }
};

TEST_F(Phrases, OnlyMaximalPhrasesAreListed) {
  say("a", "We crossed the old stone bridge, and the old stone bridge held. The old mill fell.");
  EXPECT_THAT(listed(), ::testing::UnorderedElementsAre("the old stone bridge 2", "the old 3"));
  EXPECT_THAT(listed({.min_words = 3}), ElementsAre("the old stone bridge 2"));
  EXPECT_THAT(listed({.min_count = 3}), ElementsAre("the old 3"));
  EXPECT_THAT(listed({.n = 2}), ElementsAre("the old 3", "old stone 2", "stone bridge 2"));
}

TEST_F(Phrases, ACatchphraseComesBeforeCommonerFillerInAnyLanguage) {
  say("en", talk("we're going to", "of the", "keep your stick on ice"));
  say("de", talk("und dann ist", "in der", "bleibt gesund und munter"));
  EXPECT_THAT(listed({.filter = {.videos = {"en"}}}),
              ElementsAre("keep your stick on ice 8", "we're going to 60", "of the 120"));
  EXPECT_THAT(listed({.filter = {.videos = {"de"}}, .limit = 1}),
              ElementsAre("bleibt gesund und munter 8"));
}

TEST_F(Phrases, ALongCopyIsListedOnceAndAfterACatchphrase) {
  const std::string text = numbered("w", 0, 400);
  say("a", text + talk("", "", "mind how you go"));
  say("b", text);
  const PhrasesResult result = library->phrases();
  ASSERT_EQ(result.total, 2);
  EXPECT_EQ(result.phrases[0].text, "mind how you go");
  EXPECT_EQ(result.phrases[1].text + " ", numbered("w", 0, max_phrase_words));
  EXPECT_EQ(result.phrases[1].videos, 2);
}

TEST_F(Phrases, UnspacedScriptsGiveWholeExpressions) {
  say("a",
      "今日は雨です。よろしくお願いします。猫が来た。よろしくお願いします。"
      "明日は晴れです。よろしくお願いします。");
  EXPECT_THAT(listed({.limit = 1}), ElementsAre("よろしくお願いします 3"));
}

TEST_F(Phrases, OneWordOverAndOverIsNotListedAtEveryLength) {
  put("a", std::vector<Cue>(1, {0, 9000, repeated("la ", 20'000)}));
  EXPECT_THAT(listed(), ::testing::UnorderedElementsAre("la la 19999", "la la la 19998"));
  EXPECT_THAT(listed({.min_words = 5}), ElementsAre("la la la la la 19996"));
  EXPECT_THAT([&] { listed({.timeout = {}}); }, fails_with(ErrorCode::timeout));
}

TEST_F(Phrases, TheOrderDoesNotDependOnSegments) {
  say("gone", repeated("keep your stick ", 500));
  say("a", talk("we're going to", "of the", "keep your stick on ice"));
  library->merge();
  library->remove_video("gone");
  say("b", talk("of the", "we are", "on ice, they said"));
  const std::vector<Phrase> apart = library->phrases({.limit = 1000}).phrases;
  library->merge();
  EXPECT_GT(apart.size(), 100);
  EXPECT_EQ(library->phrases({.limit = 1000}).phrases, apart);
}

TEST_F(Phrases, BadRequestsNameTheirFault) {
  const auto expect_refused = [&](const PhrasesRequest& request, const std::string& words) {
    EXPECT_THAT([&] { listed(request); }, fails_with(ErrorCode::invalid_argument, words));
  };
  expect_refused({.min_words = 0}, "min_words must be at least 1");
  expect_refused({.n = 101}, "n must be at most 100");
  expect_refused({.min_count = 1}, "min_count");
  expect_refused({.min_words = 2, .n = 2}, "not both");
  say("a", "x y x y");
  expect_refused({.cursor = library->phrases({.n = 1, .limit = 1}).next}, "another list");
}

}  // namespace
}  // namespace cueseek::testing
