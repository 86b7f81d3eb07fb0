#include "cueseek/library.h"
#include "library/changes.h"
#include "library/engine.h"
#include "library/live/appends.h"
#include "library/validation.h"
#include "search/live/phrase_set.h"
#include "search/live/search_watchlist.h"
#include "store/watchlists.h"

namespace cueseek {

AppendResult Library::append_cues(std::string_view video, std::string_view track,
                                  const std::vector<Cue>& cues, const AppendOptions& options) {
  engine_->check_writable();
  const library::live::Append append = library::live::check_append(
      video, track, cues, options, engine_->settings().options.max_file_bytes);
  AppendResult result;
  engine_->write([&](store::Connection& db) { result = library::live::store_append(db, append); });
  library::live::seal_if_asked(*engine_, append);
  return result;
}

Subscription Library::subscribe(const EventRequest& request) const {
  return engine_->announcer().subscribe(request);
}

bool Library::put_watchlist(std::string_view name, const std::vector<std::string>& phrases) {
  engine_->check_writable();
  library::check_id("watch list", name);
  search::check_phrases(phrases);
  bool created = false;
  engine_->write([&](store::Connection& db) { created = store::put_watchlist(db, name, phrases); });
  return created;
}

void Library::remove_watchlist(std::string_view name) {
  engine_->write([&](store::Connection& db) { library::remove_watchlist(db, name); });
}

std::vector<WatchlistInfo> Library::watchlists() const {
  std::vector<WatchlistInfo> lists;
  engine_->read_database([&](store::Connection& db) { lists = store::read_watchlists(db); });
  return lists;
}

std::vector<std::string> Library::watchlist(std::string_view name) const {
  std::optional<std::vector<std::string>> phrases;
  engine_->read_database([&](store::Connection& db) { phrases = store::read_watchlist(db, name); });
  if (!phrases) library::live::throw_no_watchlist(name);
  return std::move(*phrases);
}

WatchlistSearchResult Library::search_watchlist(std::string_view name,
                                                const WatchlistSearchRequest& request) const {
  const std::vector<std::string> phrases = watchlist(name);
  return engine_->read(
      [&](const search::Snapshot& now) { return search::search_watchlist(now, phrases, request); });
}

}  // namespace cueseek
