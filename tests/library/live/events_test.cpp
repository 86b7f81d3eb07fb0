#include <algorithm>
#include <span>
#include <thread>

#include "tests/library/live/live_fixture.h"
#include "tests/support/eventually.h"

namespace cueseek::testing {
namespace {

using Events = LiveFixture;

TEST_F(Events, ComeForWhatIsSaidAfterSubscribingAndCarryTheSearchsHit) {
  append({"storm warning", "a storm"});
  Subscription subscription = library->subscribe({{"Storm warning"}});
  append({"warning, they say"}, 2000);
  const std::vector<Event> events = events_so_far(*library, subscription, "storm warning");
  ASSERT_EQ(events.size(), 1);
  EXPECT_EQ(events[0].phrase, "Storm warning");
  EXPECT_EQ(events[0].hit, library->search({"storm warning"}).hits.at(1));
}

TEST_F(Events, PassTheFilters) {
  Subscription subscription =
      library->subscribe({.phrases = {"fire"},
                          .filter = {.languages = {"en"}, .speakers = {"", "Ann"}, .to_ms = 1999}});
  library->append_cues("news", "de", cues_saying({"fire"}));
  library->append_cues(
      "news", "en",
      {{0, 9, "fire", "Bo"}, {1000, 1009, "fire", "Ann"}, {2000, 2009, "fire", "Ann"}});
  EXPECT_EQ(heard(subscription, "fire"), Texts{"news 1000 fire"});
}

TEST_F(Events, ComeForUploadsAndFoldersAlsoOfAnotherProcess) {
  Subscription subscription = library->subscribe({{"fire"}});
  say("upload", "fire");
  for (int i = 10; i < 22; ++i) {
    scratch.write("in/" + std::to_string(i) + ".vtt",
                  format_cues(cues_saying({i % 10 == 1 ? "fire" : "ice"}), TranscriptFormat::vtt));
  }
  Library(database, options).index({scratch / "in"});
  library->refresh();
  EXPECT_EQ(heard(subscription, "fire"), (Texts{"upload 1000 fire", "11 0 fire", "21 0 fire"}));
}

TEST_F(Events, AReplacedTrackAnnouncesOnlyWhatIsNew) {
  put("news", cues_saying({"red fox", "a red fix", "red", "hen", "fox", "so red fox"}));
  Subscription subscription = library->subscribe({{"red fox"}});
  std::vector<Cue> cues =
      cues_saying({"red fox", "a red fox", "red", "", "fox", "and so red fox", "red fox"});
  cues.erase(cues.begin() + 3);
  put("news", cues);
  library->update_video("news", {.title = "News"});
  append({"ice"}, 9000);
  library->merge();
  put("news", cues);
  EXPECT_EQ(heard(subscription, "red fox"),
            (Texts{"news 1000 red fox", "news 2000 red fox", "news 6000 red fox"}));
}

TEST_F(Events, ALateCueAnnouncesThePhrasesThatItCompletes) {
  Subscription subscription = library->subscribe({{"one two three", "three"}});
  append({"one"});
  append({"three"}, 2000);
  append({"two"}, 1000);
  EXPECT_EQ(heard(subscription, "three"), (Texts{"news 2000 three", "news 0 one two three"}));
}

TEST_F(Events, GoOnFromAnyIdWithoutGapOrRepeat) {
  const EventRequest request{{"la", "la la"}};
  std::vector<Event> all;
  {
    Subscription first = library->subscribe(request);
    append(Texts(200, "la la"));
    say("other", "la la");
    all = events_so_far(*library, first, "la");
  }
  ASSERT_EQ(all.size(), 802);
  for (const std::size_t last : {0, 1, 255, 256, 798, 800, 801}) {
    Subscription again =
        library->subscribe({.phrases = request.phrases, .last_event_id = all[last].id});
    const std::vector<Event> rest = events_so_far(*library, again, "la");
    EXPECT_TRUE(
        std::ranges::equal(rest, std::span(all).subspan(last + 1), {}, &Event::id, &Event::id))
        << last;
  }
}

TEST_F(Events, WhatIsSaidWhileNoOneListensWaitsWithinTheWindow) {
  const std::string id = library->subscribe({{"fire"}}).last_event_id();
  append({"fire"});
  Subscription again = library->subscribe({.phrases = {"fire"}, .last_event_id = id});
  EXPECT_EQ(heard(again, "fire"), Texts{"news 0 fire"});
}

TEST_F(Events, AClientIsToldWhatARestartOrTheWindowLost) {
  std::string id = library->subscribe({{"fire"}}).last_event_id();
  options.event_window = std::chrono::milliseconds(0);
  reopen();
  const auto resumes_with_missed = [&] {
    const auto events = library->subscribe({.phrases = {"fire"}, .last_event_id = id}).next({});
    return !events.empty() && events[0].kind == Event::Kind::missed;
  };
  EXPECT_TRUE(resumes_with_missed());

  Subscription slow = library->subscribe({{"fire"}});
  id = slow.last_event_id();
  append({"fire"});
  ASSERT_TRUE(eventually(resumes_with_missed));
  EXPECT_EQ(slow.next(patience).at(0).kind, Event::Kind::missed);
}

TEST_F(Events, EndWhenClosedOrWithTheirLibrary) {
  Subscription closed = library->subscribe({{"fire"}});
  Subscription outliving = library->subscribe({{"fire"}});
  {
    const std::jthread closer([&] { closed.close(); });
    EXPECT_TRUE(closed.next(std::chrono::milliseconds::max()).empty());
  }
  EXPECT_TRUE(closed.ended());
  append({"fire"});
  library.reset();
  EXPECT_EQ(outliving.next(patience).at(0).hit.match, "fire");
  EXPECT_TRUE(outliving.ended());
}

TEST_F(Events, ABadRequestIsRefused) {
  for (const EventRequest& bad :
       std::vector<EventRequest>{{},
                                 {{"a"}, "list"},
                                 {{"?!"}},
                                 {.phrases = {"a"}, .filter = {.date_to = "soon"}},
                                 {.phrases = {"a"}, .context = 101},
                                 {.phrases = {"a"}, .last_event_id = "1-2-3"}}) {
    EXPECT_THAT([&] { return library->subscribe(bad); }, fails_with(ErrorCode::invalid_argument));
  }
  EXPECT_THAT([&] { return library->subscribe({.watchlist = "none"}); },
              fails_with(ErrorCode::not_found, "none"));
}

}  // namespace
}  // namespace cueseek::testing
