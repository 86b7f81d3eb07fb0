#include <gmock/gmock.h>

#include <algorithm>

#include "tests/search/reports/naive_reports.h"
#include "tests/support/random_library.h"

namespace cueseek::testing {
namespace {

/// Follows the cursors, in about five pages for `size` items.
template <typename Request, typename Ask, typename Result, typename Item>
std::vector<Item> read_pages(Request request, std::size_t size, const Ask& ask,
                             std::vector<Item> Result::*items) {
  request.limit = std::min(1 + size / 5, max_page_size);
  std::vector<Item> all;
  do {
    const Result page = ask(request);
    if constexpr (requires { page.total; }) {
      EXPECT_EQ(page.total, size);
    }
    EXPECT_EQ((page.*items).size(), std::min(request.limit, size - all.size()));
    all.insert(all.end(), (page.*items).begin(), (page.*items).end());
    request.cursor = page.next;
  } while (!request.cursor.empty() && all.size() < size);
  EXPECT_EQ(request.cursor, "");
  return all;
}

Filter random_filter(RandomLibrary& world) { return world.request("", Mode::phrase).filter; }

void expect_same_suggestions(RandomLibrary& world) {
  SuggestRequest request{world.words(1 + world.random.below(2)), random_filter(world)};
  if (world.random.one_in(3)) request.query += ' ';
  if (world.random.one_in(5)) request.query.resize(1);
  SCOPED_TRACE(request.query);
  const std::vector<Suggestion> expected = naive_suggestions(world.model, request);
  const auto ask = [&](const SuggestRequest& page) { return world.library().suggest(page); };
  ASSERT_EQ(read_pages(request, expected.size(), ask, &SuggestResult::suggestions), expected);
}

void expect_same_phrases(RandomLibrary& world) {
  PhrasesRequest request{random_filter(world)};
  (world.random.one_in(3) ? request.n : request.min_words) = 1 + world.random.below(5);
  request.min_count = (request.n ? 1 : 2) + world.random.below(3);
  std::vector<Phrase> expected = naive_phrases(world.model, request);
  const auto ask = [&](const PhrasesRequest& page) { return world.library().phrases(page); };
  std::vector<Phrase> found = read_pages(request, expected.size(), ask, &PhrasesResult::phrases);
  if (!request.n) {
    // The oracle does not rank. Small pages must keep the order of a large one, which prunes less.
    request.limit = max_page_size;
    const std::vector<Phrase> large = ask(request).phrases;
    ASSERT_TRUE(std::equal(large.begin(), large.end(), found.begin()));
    std::ranges::sort(found, {}, [](const Phrase& phrase) { return phrase.text; });
    std::ranges::sort(expected, {}, [](const Phrase& phrase) { return phrase.text; });
  }
  ASSERT_EQ(found, expected);
}

void expect_same_coverage(const RandomLibrary& world, ReuseResult result,
                          const std::vector<NaiveReuse::Pair>& pairs) {
  std::erase_if(result.tracks, [](const TrackCoverage& track) { return track.shared_words == 0; });
  EXPECT_EQ(result.tracks, naive_coverage(world.model, pairs, true));
  std::vector<TrackCoverage> others = naive_coverage(world.model, pairs, false);
  EXPECT_EQ(result.total_others, others.size());
  std::ranges::stable_sort(others, std::greater<>(), &TrackCoverage::shared_words);
  others.resize(std::min(others.size(), max_reuse_others));
  EXPECT_EQ(result.others, others);
}

void expect_same_reuse(RandomLibrary& world) {
  if (world.model.videos.empty()) return;
  const auto& [video, stored] = *std::next(
      world.model.videos.begin(), static_cast<int>(world.random.below(world.model.videos.size())));
  ReuseRequest request{.filter = random_filter(world), .min_words = 2 + world.random.below(7)};
  request.filter.speakers.clear();
  request.filter.from_ms = request.filter.to_ms = std::nullopt;
  if (world.random.one_in(3)) request.own_track = stored.tracks.rbegin()->first;
  const std::vector<NaiveReuse::Pair> pairs = naive_reuse(world.model, video, request).pairs;
  const auto ask = [&, &id = video](const ReuseRequest& page) {
    return world.library().reuse(id, page);
  };
  const ReuseResult result = ask(request);
  expect_same_coverage(world, result, pairs);

  // The passages are among the maximal matches, in their order, and cover all that those do.
  std::vector<NaiveReuse::Pair> listed;
  auto pair = pairs.begin();
  for (const Passage& passage : read_pages(request, result.total, ask, &ReuseResult::passages)) {
    pair = std::ranges::find(pair, pairs.end(), passage, &NaiveReuse::Pair::passage);
    ASSERT_NE(pair, pairs.end()) << ::testing::PrintToString(passage);
    listed.push_back(*pair++);
  }
  expect_same_coverage(world, result, listed);
}

class ReportsModel : public ::testing::TestWithParam<int> {
 protected:
  static void run(void (*expect_same)(RandomLibrary&), int steps, int checks_per_step) {
    const std::vector<std::vector<std::string>> vocabularies{
        {"the", "The", "tide", "then", "is", "tides", "you're", "CAFE", "café", "low", "don't",
         "at"},
        {"la", "la", "la", "lo"}};
    LibraryOptions options{.background = false};
    if (GetParam() >= 2) options.merge_memory_bytes = 9000;  // Many small segments.
    RandomLibrary world(GetParam(), vocabularies[GetParam() % 2], options);
    for (int step = 0; step < steps; ++step) {
      SCOPED_TRACE("step " + std::to_string(step));
      switch (world.random.below(8)) {
        case 0: world.remove(); break;
        case 1: world.library().merge(); break;
        case 2:
        case 3: world.patch(); break;
        default: world.put(14);
      }
      for (int i = 0; i < checks_per_step; ++i) ASSERT_NO_FATAL_FAILURE(expect_same(world));
    }
  }
};

TEST_P(ReportsModel, SuggestionsAgreeWithANaiveScan) { run(expect_same_suggestions, 50, 3); }
TEST_P(ReportsModel, PhrasesAgreeWithANaiveScan) { run(expect_same_phrases, 30, 1); }
TEST_P(ReportsModel, ReuseAgreesWithANaiveScan) { run(expect_same_reuse, 36, 1); }

INSTANTIATE_TEST_SUITE_P(Library, ReportsModel, ::testing::Range(0, 4));

}  // namespace
}  // namespace cueseek::testing
