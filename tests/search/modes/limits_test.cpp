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

}  // namespace
}  // namespace cueseek::testing
