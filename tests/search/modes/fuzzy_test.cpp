#include "tests/search/modes/mode_fixture.h"

namespace cueseek::testing {
namespace {

using Fuzzy = ModeFixture<Mode::fuzzy>;

TEST_F(Fuzzy, LongerWordsAllowMoreTypos) {
  say("a", "cat boat lantern mountains мост кот");
  EXPECT_EQ(found("bat"), Texts{});
  EXPECT_EQ(found("baot"), Texts{"boat:1"});
  EXPECT_EQ(found("cart"), Texts{"cat:1"});
  EXPECT_EQ(found("lanturm"), Texts{});
  EXPECT_EQ(found("omuntain"), Texts{"mountains:2"});
  EXPECT_EQ(found("fointains"), Texts{"mountains:2"});
  EXPECT_EQ(found("fointainz"), Texts{});
  EXPECT_EQ(found("мсот"), Texts{"мост:1"});
  EXPECT_EQ(found("кит"), Texts{});
  expect_refusal("?", "no word");
}

TEST_F(Fuzzy, WordsMayBeJoinedOrSplit) {
  say("a", "Wi-Fi in the U.S.A. is nevertheless online");
  EXPECT_EQ(found("wifi in"), Texts{"Wi-Fi in:1"});
  EXPECT_EQ(found("usa"), Texts{"U.S.A:2"});
  EXPECT_EQ(found("never the less on line"), Texts{"nevertheless online:3"});
}

TEST_F(Fuzzy, EachFourWordsAllowOneThatIsWrongMissingOrExtra) {
  say("a", "we are going to need a much longer ladder for this");
  EXPECT_EQ(found("a much bigger ladder"), Texts{"a much longer ladder:2"});
  EXPECT_EQ(found("need a longer laddre"), Texts{"need a much longer ladder:3"});
  EXPECT_EQ(found("a very much longer"), Texts{"a much longer:2"});
  EXPECT_EQ(found("you need a much"), Texts{"need a much:2"});
  EXPECT_EQ(found("much bigger ladder"), Texts{});
  EXPECT_EQ(found("going to want a much bigger ladder"), Texts{});
  EXPECT_EQ(found("are going to want a much bigger ladder"),
            Texts{"are going to need a much longer ladder:4"});
}

TEST_F(Fuzzy, TheClosestHitsComeFirstAndExactOnesMayOverlap) {
  say("a", "the stove bridge");
  say("b", "stone bridge, la la la la la");
  EXPECT_EQ(found("stone bridge"), (Texts{"stone bridge:0", "stove bridge:1"}));
  EXPECT_EQ(found("la la la la"), Texts(2, "la la la la:0"));
}

TEST_F(Fuzzy, NoEditBridgesASilence) {
  put("a", {{0, 900, "over the old"}, {20'000, 21'000, "stone bridge"}});
  EXPECT_EQ(found("the old stone bridge"), Texts{});
}

Question ask_fuzzily(const std::string& query) { return {query, naive_fuzzy(query)}; }

TEST_F(Fuzzy, PhrasesAgreeWithEveryAlignment) {
  const Texts vocabulary{"in",   "to",   "into", "a",    "onto",  "茶", "atoin",
                         "into", "unto", "ina",  "мост", "мосты", "を", "intointo"};
  expect_agreement(Mode::fuzzy, vocabulary, 250, [](RandomLibrary& world) {
    return ask_fuzzily(world.words(1 + world.random.below(world.random.one_in(5) ? 13 : 6)));
  });
}

TEST_F(Fuzzy, SpellingsAgreeWithAnEditDistanceTable) {
  Random random(2);
  const auto spell = [&] {
    std::string word;
    for (std::size_t size = 3 + random.below(8); size > 0; --size) {
      word += random.pick({"b", "ж", "з"});
    }
    return word;
  };
  Texts vocabulary(1500);
  std::ranges::generate(vocabulary, spell);
  expect_agreement(Mode::fuzzy, vocabulary, 150,
                   [&](RandomLibrary&) { return ask_fuzzily(spell()); });
}

}  // namespace
}  // namespace cueseek::testing
