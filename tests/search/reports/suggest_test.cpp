#include "tests/search/reports/texts.h"
#include "tests/support/library_fixture.h"

namespace cueseek::testing {
namespace {

using ::testing::ElementsAre;

class Suggest : public LibraryFixture {
 protected:
  std::vector<std::string> after(const std::string& query, std::size_t limit = 10) {
    return counted(library->suggest({.query = query, .limit = limit}).suggestions);
  }
};

TEST_F(Suggest, ASpaceFinishesTheLastWord) {
  say("a", "Old stones, old stones and the old stone Bridge");
  EXPECT_THAT(after("old stone"), ElementsAre("Old stones 2", "old stone 1", "old stone Bridge 1"));
  EXPECT_THAT(after("old stone "), ElementsAre("old stone Bridge 1"));
  EXPECT_THAT(after("bridge "), ElementsAre());
}

TEST_F(Suggest, AContractionWithoutItsApostropheAlsoBeginsOtherWords) {
  say("a", "I'm here, I'm here: I made an image, an image, an image");
  EXPECT_THAT(after("im"), ElementsAre("image 3", "I'm 2", "I'm here 2"));
}

TEST_F(Suggest, UnspacedScriptsGoOnByCharacter) {
  say("a", "東京に行く。東京駅。東北へ");
  EXPECT_THAT(after("東"), ElementsAre("東 3", "東京 2", "東北 1"));
}

TEST_F(Suggest, AWordThatLeadsInNoSegmentCanLeadInAll) {
  for (const std::string own : {"a", "b", "c", "d"}) {
    say(own, repeated("go " + own + " ", 30) + repeated("go on ", 10));
  }
  EXPECT_THAT(after("go ", 1), ElementsAre("go on 40"));
}

TEST_F(Suggest, CountsBranchesOfEveryWidthExactly) {
  say("a", repeated("go far ", 40'000) + repeated("go on ", 700) + repeated("go by ", 33) + "go");
  say("b", repeated("go on ", 5));
  library->merge();
  EXPECT_THAT(after("go "), ElementsAre("go far 40000", "go on 705", "go by 33"));
  library->remove_video("b");
  EXPECT_THAT(after("go "), ElementsAre("go far 40000", "go on 700", "go by 33"));
}

TEST_F(Suggest, GoesOnPastWhatTheLcpArrayRecords) {
  const std::string opening = numbered("w", 0, 300);
  say("a", opening + "left " + opening + "right " + opening + "right");
  EXPECT_THAT(after(opening), ElementsAre(opening + "right 2", opening + "left 1"));
}

TEST_F(Suggest, RefusesWhatASearchWould) {
  EXPECT_THAT([&] { after("?! "); }, fails_with(ErrorCode::invalid_argument, "no word"));
  EXPECT_THAT([&] { after(""); }, fails_with(ErrorCode::invalid_argument));
  EXPECT_THAT([&] { after(repeated("a ", 1001)); },
              fails_with(ErrorCode::invalid_argument, "2000"));
  EXPECT_THAT([&] { after("a", 1001); }, fails_with(ErrorCode::invalid_argument, "limit"));
}

}  // namespace
}  // namespace cueseek::testing
