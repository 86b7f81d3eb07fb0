#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cueseek/error.h"
#include "cueseek/indexing.h"
#include "cueseek/live.h"
#include "cueseek/reports.h"
#include "cueseek/search.h"
#include "cueseek/transcript.h"
#include "cueseek/video.h"

namespace cueseek {

namespace library {
class Engine;
}

/// The release, as "major.minor.patch".
std::string_view version();

struct LibraryOptions {
  bool create = true;      ///< When false, a missing database is `not_found`.
  bool read_only = false;  ///< Writes throw `read_only`. Implies `create = false`.
  /// A thread merges segments, seals idle live tracks and picks up other processes' writes. Without
  /// it, call `merge()` and `refresh()`.
  bool background = true;
  std::size_t max_file_bytes = default_max_file_bytes;
  /// Roughly the most memory that a merge takes. It caps the size of a segment.
  std::size_t merge_memory_bytes = std::size_t{2048} << 20U;
  /// Told of trouble that no call reports, such as a damaged segment that was rebuilt. It may be
  /// called from any thread, and must not call the library.
  std::function<void(const std::string&)> on_notice;
  /// A live track is sealed once it has had no append for so long.
  std::chrono::milliseconds seal_after = std::chrono::minutes(1);
  /// For so long after an event, a new subscription can go on from it.
  std::chrono::milliseconds event_window = std::chrono::minutes(5);
};

/// A searchable collection of videos: one SQLite file, and a folder of derived segments beside it.
///
/// Every method may be called from any thread, and several processes may open one file. A search
/// sees one consistent state and does not wait for writers. A write is durable and searchable when
/// it returns. Failures throw `Error`.
class Library {
 public:
  explicit Library(const std::filesystem::path& database, const LibraryOptions& options = {});
  ~Library();
  Library(Library&&) noexcept;
  Library& operator=(Library&&) noexcept;
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  [[nodiscard]] SearchResult search(const SearchRequest& request) const;

  /// Videos by falling number of hits, then by id. `request.limit` and `cursor` page the videos;
  /// `sort` must be unset.
  [[nodiscard]] VideoSearchResult search_videos(const SearchRequest& request,
                                                std::size_t hits_per_video = 3) const;

  /// The hit of `video`, in any of its tracks, that starts nearest after (`next`) or before
  /// (`previous`) `at_ms`, which is not negative. A hit at exactly `at_ms` is passed over, so that
  /// seeking moves on.
  [[nodiscard]] std::optional<Hit> seek(std::string_view video, const SearchRequest& request,
                                        std::int64_t at_ms, Direction direction) const;

  /// The commonest ways to go on from what has been typed.
  [[nodiscard]] SuggestResult suggest(const SuggestRequest& request) const;

  /// What is said again and again, most telling first. Releases may refine that order.
  [[nodiscard]] PhrasesResult phrases(const PhrasesRequest& request = {}) const;

  /// The passages that a video shares with other videos, word for word.
  [[nodiscard]] ReuseResult reuse(std::string_view video, const ReuseRequest& request = {}) const;

  /// Lists videos. The filter's speakers and times must be unset.
  [[nodiscard]] VideoPage videos(const Filter& filter = {}, std::size_t limit = 100,
                                 std::string_view cursor = {}) const;
  [[nodiscard]] Video video(std::string_view id) const;
  [[nodiscard]] std::vector<Cue> cues(std::string_view video, std::string_view track) const;
  [[nodiscard]] LibraryStats stats() const;

  /// Stores the bytes of a subtitle file as a track, creating the video or replacing the track.
  PutResult put_track(std::string_view video, std::string_view track, std::string_view file,
                      const PutOptions& options = {});
  Video update_video(std::string_view id, const MetadataPatch& patch);
  /// A video goes with its last track.
  void remove_track(std::string_view video, std::string_view track);
  void remove_video(std::string_view id);

  /// Adds cues to a track, creating it and its video as needed, and makes it *live* until it is
  /// sealed. A cue that it was given before, with the same times and text, is ignored. The cost is
  /// that of the cues, unless the track was not live or a cue starts before its last.
  AppendResult append_cues(std::string_view video, std::string_view track,
                           const std::vector<Cue>& cues, const AppendOptions& options = {});

  /// Events for what is appended, uploaded or indexed from now on, by any process.
  [[nodiscard]] Subscription subscribe(const EventRequest& request) const;

  /// Stores or replaces a list of phrases. Returns whether it is new.
  bool put_watchlist(std::string_view name, const std::vector<std::string>& phrases);
  void remove_watchlist(std::string_view name);
  /// Ordered by name.
  [[nodiscard]] std::vector<WatchlistInfo> watchlists() const;
  [[nodiscard]] std::vector<std::string> watchlist(std::string_view name) const;
  /// The phrases of a list that are said in the library, with their counts and first hits.
  [[nodiscard]] WatchlistSearchResult search_watchlist(
      std::string_view name, const WatchlistSearchRequest& request = {}) const;

  /// Indexes files and folders on all cores, reading only what changed, and returns with the
  /// index merged. A bad file is reported and stops nothing; a missing path throws `not_found`.
  IndexReport index(const std::vector<std::filesystem::path>& paths,
                    const IndexOptions& options = {});

  /// Indexes the paths as `index` does, then follows their changes until `options.index.stop` is
  /// requested. Once the first report is made, trouble is reported and tried again, not thrown.
  void watch(const std::vector<std::filesystem::path>& paths, const WatchOptions& options);

  /// Seals the live tracks, and folds every track into as few segments as the memory bound allows.
  void merge();

  /// Picks up what other processes have written.
  void refresh();

 private:
  std::unique_ptr<library::Engine> engine_;
};

}  // namespace cueseek
