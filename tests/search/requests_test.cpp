#include "tests/support/library_fixture.h"

namespace cueseek::testing {
namespace {

using Requests = LibraryFixture;

TEST_F(Requests, ABadOneIsRefusedWithItsCause) {
  const auto refused = [&](const SearchRequest& request, const std::string& cause) {
    EXPECT_THAT([&] { return library->search(request); },
                fails_with(ErrorCode::invalid_argument, cause));
  };
  refused({"?!"}, "no word");
  refused({"a\xff"}, "UTF-8");
  refused({std::string(2001, 'a')}, "2000 bytes");
  refused({.query = "a", .limit = 100'001}, "limit must be at most 100000");
  refused({.query = "a", .context = 101}, "context must be at most 100");
  refused({.query = "a", .cursor = "nonsense"}, "cursor");
  refused({.query = "a", .filter = {.date_to = "2023-02-29"}}, "date_to");
  refused({.query = "a", .filter = {.from_ms = -1}}, "from_ms");
  EXPECT_EQ(count(std::string(2000, 'a')), 0U);
}

TEST_F(Requests, ACursorFitsOnlyItsOwnOrder) {
  say("a", "tide tide");
  const std::string next = library->search({.query = "tide", .limit = 1}).next;
  EXPECT_THAT(
      [&] { return library->search({.query = "tide", .sort = Sort::newest, .cursor = next}); },
      fails_with(ErrorCode::invalid_argument, "another"));
}

TEST_F(Requests, WritesBetweenPagesNeitherRepeatNorSkipAHit) {
  const std::vector<Cue> cues{{5000, 6000, "tide one, tide two"}, {8000, 9000, "tide three"}};
  say("a", "tide zero");
  put("m", cues);
  say("z", "tide four");
  SearchRequest request{.query = "tide", .limit = 2, .context = 1};
  request.cursor = library->search(request).next;

  library->remove_video("a");
  say("b", "tide earlier");
  put("m", {{0, 1000, "a new first cue about the tide"}, cues[0], cues[1]});
  library->merge();
  request.limit = 10;
  std::string rest;
  for (const Hit& hit : library->search(request).hits) rest += hit.after;
  EXPECT_EQ(rest, " two three four");
}

TEST_F(Requests, ALanguageFilterTakesAnySpellingAndIncludesRegions) {
  put("a", {{0, 1000, "tide"}}, "en-us");
  put("a", {{0, 1000, "tide"}}, "ger.forced");
  const auto tracks_in = [&](const std::string& language) {
    std::string tracks;
    for (const Hit& hit :
         all_pages(*library, {.query = "tide", .filter = {.languages = {language}}})) {
      tracks += hit.track + "=" + hit.language;
    }
    return tracks;
  };
  EXPECT_EQ(tracks_in("EN"), "en-us=en-US");
  EXPECT_EQ(tracks_in("deu"), "ger.forced=de");
  EXPECT_EQ(tracks_in("en-GB"), "");
}

TEST_F(Requests, OneThatRunsOutOfTimeSaysSo) {
  std::string text;
  for (int i = 0; i < 50'000; ++i) text += "la ";
  say("a", text);
  const SearchRequest request{
      .query = "la", .filter = {.from_ms = 1500}, .timeout = std::chrono::milliseconds(0)};
  EXPECT_THAT([&] { return library->search(request); }, fails_with(ErrorCode::timeout, "0 ms"));
}

TEST_F(Requests, SeekMovesToTheNearestHitOfAnyTrack) {
  put("a", {{1000, 2000, "tide"}, {9000, 9500, "tide"}});
  put("a", {{4000, 5000, "tide"}}, "en.sdh");
  say("b", "the tide");
  const auto seek = [&](std::int64_t at, Direction direction) {
    const auto hit = library->seek("a", {"tide"}, at, direction);
    return hit ? hit->start_ms : -1;
  };
  EXPECT_EQ(seek(1000, Direction::next), 4000);
  EXPECT_EQ(seek(9000, Direction::next), -1);
  EXPECT_EQ(seek(9000, Direction::previous), 4000);
  EXPECT_THAT([&] { return library->seek("c", {"tide"}, 0, Direction::next); },
              fails_with(ErrorCode::not_found, "'c'"));
}

TEST_F(Requests, TheListOfVideosIsPagedAndFiltered) {
  for (const char* id : {"c", "a", "b/x"}) say(id, "tide");
  const VideoPage first = library->videos({}, 2);
  EXPECT_EQ(first.total, 3U);
  EXPECT_EQ(first.videos.at(1).metadata.title, "x");
  const VideoPage second = library->videos({}, 2, first.next);
  EXPECT_EQ(second.videos.at(0).id, "c");
  EXPECT_EQ(second.next, "");
  library->update_video("c", {.channel = "Coast"});
  EXPECT_EQ(library->videos({.channels = {"Coast"}}).total, 1U);
}

}  // namespace
}  // namespace cueseek::testing
