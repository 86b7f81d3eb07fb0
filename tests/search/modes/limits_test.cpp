#include "tests/search/modes/mode_fixture.h"

namespace cueseek::testing {
namespace {

class ModeLimits : public LibraryFixture {
 protected:
  /// A track that says nothing but "la".
  void sing(std::size_t words) {
    std::string line;
    for (int i = 0; i < 100; ++i) line += "la ";
    std::vector<Cue> cues;
    for (std::int64_t start = 0; cues.size() * 100 < words; start += 1000) {
      cues.push_back({start, start + 900, line});
    }
    put("song", cues);
  }
};

TEST_F(ModeLimits, ASearchThatRunsOutOfTimeGivesNoPartOfItsAnswer) {
  sing(20'000);
  const std::vector<SearchRequest> requests{
      {"la la la la", Mode::fuzzy}, {R"(\w+ \w+)", Mode::regex}, {"la NEAR/3 la", Mode::query}};
  for (SearchRequest request : requests) {
    EXPECT_GE(library->search(request).total, 10'000U);
    request.timeout = {};
    EXPECT_THAT([&] { return library->search(request); }, fails_with(ErrorCode::timeout));
  }
}

TEST_F(ModeLimits, ASearchThatWouldHoldTooManyPlacesIsRefused) {
  sing(320'000);
  std::string query = "la AND la";
  for (int i = 0; i < 15; ++i) query.insert(0, "la AND (").append(")");
  const SearchRequest request{
      .query = query, .mode = Mode::query, .timeout = std::chrono::minutes(4)};
  EXPECT_THAT([&] { return library->search(request); },
              fails_with(ErrorCode::invalid_argument, "limit of 5000000 places"));
}

// RE2 cannot be stopped once it has a text.
TEST_F(ModeLimits, APatternThatCouldOutlastTheDeadlineInOneGoIsNotStarted) {
  sing(50'000);
  EXPECT_THAT([&] { return count(".*l.{1000}.{1000}[^la ]", Mode::regex); },
              fails_with(ErrorCode::timeout, "bytes of unbroken text"));
  EXPECT_EQ(count("l.*a", Mode::regex), 1U);
  EXPECT_EQ(count(R"(\S+ \S+|q{1000}x{1000})", Mode::regex), 25'000U);
}

TEST_F(ModeLimits, AResultOfTooMuchTextIsRefused) {
  std::string text;
  for (int i = 0; i < 100; ++i) text += "la ";
  text.append(1'000'000, 'o');
  say("one", text);
  const SearchRequest request{.query = "la", .limit = 1000, .context = 100};
  EXPECT_EQ(library->search(request).hits.size(), 100U);
  say("two", text);
  library->put_watchlist("list", {"la", "la la"});
  const auto is_refused = fails_with(ErrorCode::too_large, "limit of 134217728 bytes");
  EXPECT_THAT([&] { return library->search(request); }, is_refused);
  EXPECT_THAT([&] { return library->search_videos(request, 100); }, is_refused);
  EXPECT_THAT(
      ([&] { return library->search_watchlist("list", {.hits_per_phrase = 100, .context = 100}); }),
      is_refused);
}

}  // namespace
}  // namespace cueseek::testing
