#include "tests/support/random_library.h"

#include <algorithm>

namespace cueseek::testing {
namespace {

std::string a_language(Random& random) { return random.pick({"en", "en-GB", "de"}); }
std::string a_label(Random& random) { return random.pick({"north", "south", "east"}); }
std::string a_date(Random& random) {
  return random.pick({"2020-01-05", "2021-06-30", "2024-02-29"});
}

}  // namespace

RandomLibrary::RandomLibrary(std::uint32_t seed, std::vector<std::string> vocabulary,
                             LibraryOptions options)
    : random(seed), vocabulary_(std::move(vocabulary)), options_(std::move(options)) {
  reopen();
}

std::string RandomLibrary::words(std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0) text += random.one_in(8) ? random.pick({", ", "\n", " - ", ". \""}) : " ";
    text += vocabulary_[random.below(1 + random.below(1 + random.below(vocabulary_.size() * 3))) %
                        vocabulary_.size()];
  }
  return text;
}

std::vector<Cue> RandomLibrary::cues(std::size_t count) {
  std::vector<Cue> made;
  std::int64_t start = 0;
  while (made.size() < count) {
    const auto duration = static_cast<std::int64_t>(500 + random.below(3000));
    Cue& cue = made.emplace_back(Cue{start, start + duration, words(1 + random.below(9))});
    if (random.one_in(3)) cue.speaker = a_label(random);
    if (const std::size_t space = cue.text.find(' ');
        space != std::string::npos && random.one_in(3)) {
      cue.word_times = {{static_cast<std::uint32_t>(space + 1), 1, start + 300, cue.end_ms}};
    }
    // Mostly back to back; sometimes at once, overlapping, or around the longest pause.
    const std::vector<std::int64_t> steps{0, 200, duration + 10'000, duration + 10'001};
    start += random.one_in(6) ? steps[random.below(steps.size())] : duration;
  }
  return made;
}

void RandomLibrary::put(std::size_t most_cues) {
  const std::string video = video_id();
  const std::string track = a_language(random);
  const std::string file = format_cues(cues(1 + random.below(most_cues)), TranscriptFormat::vtt);
  library_->put_track(video, track, file);
  model.videos[video].tracks[track] =
      NaiveTrack(parse_subtitles(file).transcripts.at(0).cues, track);
}

void RandomLibrary::append(std::size_t most_cues) {
  const std::string video = video_id();
  const std::string track = a_language(random);
  NaiveTrack& known = model.videos[video].tracks[track];
  std::vector<Cue> all = known.cues;
  const std::int64_t from_ms = all.empty() || random.one_in(8) ? 1 : all.back().end_ms;
  std::vector<Cue> added = cues(1 + random.below(most_cues));
  for (Cue& cue : added) {
    cue.start_ms += from_ms;
    cue.end_ms += from_ms;
    cue.word_times.clear();
    const auto is_same = [&](const Cue& other) {
      return other.start_ms == cue.start_ms && other.end_ms == cue.end_ms && other.text == cue.text;
    };
    if (std::ranges::none_of(all, is_same)) all.push_back(cue);
  }
  library_->append_cues(video, track, added, {.rolling = Rolling::never});
  std::ranges::stable_sort(all, {}, &Cue::start_ms);
  known = NaiveTrack(std::move(all), track);
}

void RandomLibrary::remove() {
  const auto video = model.videos.find(video_id());
  if (video == model.videos.end()) return;
  auto& tracks = video->second.tracks;
  if (random.one_in(2)) {
    library_->remove_video(video->first);
    tracks.clear();
  } else {
    library_->remove_track(video->first, tracks.begin()->first);
    tracks.erase(tracks.begin());
  }
  if (tracks.empty()) model.videos.erase(video);
}

void RandomLibrary::patch() {
  const auto video = model.videos.find(video_id());
  if (video == model.videos.end()) return;
  VideoMetadata& metadata = video->second.metadata;
  metadata = {a_label(random), "", a_label(random), a_date(random), {a_label(random), "all"}};
  library_->update_video(
      video->first, {metadata.title, std::nullopt, metadata.channel, metadata.date, metadata.tags});
}

void RandomLibrary::reopen() {
  library_.reset();
  library_.emplace(database(), options_);
}

SearchRequest RandomLibrary::request(std::string query, Mode mode) {
  SearchRequest request{std::move(query), mode};
  request.context = 0;
  request.limit = random.one_in(2) ? 1 + random.below(12) : 1 + random.below(200);
  if (random.one_in(3)) request.sort = static_cast<Sort>(random.below(4));
  Filter& filter = request.filter;
  while (random.one_in(2)) {
    switch (random.below(9)) {
      case 0: filter.videos = {video_id(), video_id()}; break;
      case 1: filter.tracks.push_back(a_language(random)); break;
      case 2: filter.languages.push_back(a_language(random)); break;
      case 3: filter.channels.push_back(a_label(random)); break;
      case 4: filter.tags.push_back(a_label(random)); break;
      case 5: filter.speakers.push_back(a_label(random)); break;
      case 6: filter.from_ms = random.below(60'000); break;
      case 7: filter.to_ms = random.below(120'000); break;
      default: (random.one_in(2) ? filter.date_from : filter.date_to) = a_date(random);
    }
  }
  return request;
}

}  // namespace cueseek::testing
