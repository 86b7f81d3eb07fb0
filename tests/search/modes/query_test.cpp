#include "tests/search/modes/mode_fixture.h"

namespace cueseek::testing {
namespace {

using Query = ModeFixture<Mode::query>;

TEST_F(Query, AdjacentAndQuotedWordsAreAPhrase) {
  say("a", "Tea or coffee? I'm painting an image (green).");
  EXPECT_EQ(found("tea or coffee"), Texts{"Tea or coffee"});
  EXPECT_EQ(found("\"tea OR\" coffee"), Texts{"Tea or coffee"});
  EXPECT_EQ(found("“image (green)”"), Texts{"image (green"});
  EXPECT_EQ(found("tea OR\u3000coffee OR tea OR te*"), (Texts{"Tea", "coffee"}));
  EXPECT_EQ(found("paint* * image"), Texts{"painting an image"});
  EXPECT_EQ(found("im*"), (Texts{"I'm", "image"}));
  EXPECT_EQ(found("green *"), Texts{});
}

TEST_F(Query, OperatorsBindInTheOrderNearNotAndOr) {
  say("a", "red green");
  say("b", "Red blue");
  say("c", "BLUE");
  EXPECT_EQ(found("blue OR red AND green"), (Texts{"red", "green", "blue", "BLUE"}));
  EXPECT_EQ(found("(blue OR red) AND green"), (Texts{"red", "green"}));
  EXPECT_EQ(found("red NOT green AND blue"), (Texts{"Red", "blue"}));
  EXPECT_EQ(found("red AND NOT green"), Texts{"Red"});
  EXPECT_EQ(found("blue NOT red NEAR/0 blue"), Texts{"BLUE"});
}

TEST_F(Query, NearSpansEachLeftOccurrenceAndItsNearestPartner) {
  put("a", {{0, 900, "milk and some tea with milk"}, {20'000, 21'000, "Tea"}});
  EXPECT_EQ(found("tea NEAR/2 milk"), (Texts{"tea with milk", "milk Tea"}));
  EXPECT_EQ(found("milk NEAR/1 tea"), Texts{"milk Tea"});
  EXPECT_EQ(found("tea NEAR/19s milk"), Texts{"tea with milk"});
  EXPECT_EQ(found("tea NOT NEAR/19s milk"), Texts{"Tea"});
  EXPECT_EQ(found("tea NOT NEAR/20s milk"), Texts{});
  EXPECT_EQ(found("some NEAR/9 some"), Texts{});
  EXPECT_EQ(found("tea NEAR/2 tea"), Texts{"tea with milk Tea"});
}

TEST_F(Query, ASyntaxErrorNamesItsPositionAndWhatWasExpected) {
  expect_refusal("thé OR", "position 7 (the end of the query): expected a word or '('");
  expect_refusal("NOT tea", "position 1: expected a word or '('");
  expect_refusal("(tea", "position 5 (the end of the query): expected OR, AND, NOT, NEAR or ')'");
  expect_refusal("tea (a OR b)", "position 5: expected OR, AND, NOT, NEAR or the end");
  expect_refusal("\"tea", "position 5 (the end of the query): expected a closing quote");
  expect_refusal("a NEAR b", "position 7: expected a number of words or seconds");
  expect_refusal("a NEAR/5m b", "position 8: expected a number of words or seconds");
  expect_refusal("a NEAR/99999999999 b", "position 8: expected a number of at most 100000");
  expect_refusal("a *ing", "position 4: expected a space after '*'");
  expect_refusal("a OR * *", "position 6: expected a word to go with '*'");
  expect_refusal(" ", "no word");
}

TEST_F(Query, OperatorsAndLevelsAreLimited) {
  say("a", "tea");
  std::string chain = "tea";
  for (int i = 0; i < 32; ++i) chain += " AND tea";
  EXPECT_EQ(found(chain), Texts{"tea"});
  expect_refusal(chain + " OR tea", "position 261: expected at most 32 operators");
  expect_refusal("im* im* im* im* im* im*", "at most 32 operators");
  const std::string nested = std::string(16, '(') + "tea" + std::string(16, ')');
  EXPECT_EQ(found(nested), Texts{"tea"});
  expect_refusal("(" + nested + ")", "position 17: expected at most 16 levels");
}

Question random_terms(Random& random) {
  Texts terms{random.pick({"the", "then", "t*", "the*", "sea", "se*", "茶", "seal", "low", "ox"})};
  while (random.one_in(2)) {
    terms.insert(random.one_in(2) ? terms.begin() : terms.end(),
                 random.pick({"*", "*", "the", "t*", "se*", "sea", "茶"}));
  }
  std::string query;
  for (const std::string& term : terms) query += term + " ";
  return {query, naive_terms(terms)};
}

Question random_query(Random& random, int depth) {
  if (depth == 0 || random.one_in(5)) return random_terms(random);
  const Question left = random_query(random, depth - 1);
  const Question right = random_query(random, depth - 1);
  const auto joined_by = [&](const std::string& name) {
    return "(" + left.query + ") " + name + " (" + right.query + ")";
  };
  if (!random.one_in(3)) {
    const std::string name = random.pick({"OR", "OR", "AND", "NOT"});
    return {joined_by(name), naive_boolean(left.oracle, name, right.oracle)};
  }
  const NaiveNear near{static_cast<std::int64_t>(random.below(14)), random.one_in(2),
                       random.one_in(3)};
  const std::string name = (near.negated ? "NOT NEAR/" : "NEAR/") + std::to_string(near.most);
  return {joined_by(near.in_seconds ? name + "s" : name),
          naive_near(left.oracle, near, right.oracle)};
}

TEST_F(Query, AgreesWithComparingEveryPair) {
  const Texts vocabulary{"the", "sea",  "then", "tide", "茶", "see",
                         "low", "seal", "them", "at",   "ox"};
  expect_agreement(Mode::query, vocabulary, 500, [](RandomLibrary& world) {
    return random_query(world.random, 1 + static_cast<int>(world.random.below(3)));
  });
}

}  // namespace
}  // namespace cueseek::testing
