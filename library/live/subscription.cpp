#include "cueseek/live.h"
#include "library/live/event_log.h"
#include "search/occurrences.h"

namespace cueseek {
namespace library::live {

Subscriber::Subscriber(const EventRequest& request,
                       std::shared_ptr<const search::PhraseSet> its_phrases)
    : watchlist(request.watchlist),
      given_filter(request.filter),
      context(request.context),
      phrases(std::move(its_phrases)) {
  search::check_at_most("context", context, max_context_words);
}

Subscriber::~Subscriber() {
  if (log) log->remove(*this);
}

}  // namespace library::live

Subscription::Subscription(std::unique_ptr<library::live::Subscriber> subscriber)
    : subscriber_(std::move(subscriber)) {}
Subscription::~Subscription() = default;
Subscription::Subscription(Subscription&&) noexcept = default;
Subscription& Subscription::operator=(Subscription&&) noexcept = default;

std::vector<Event> Subscription::next(std::chrono::milliseconds timeout) {
  return subscriber_->log->next(*subscriber_, timeout);
}

std::string Subscription::last_event_id() const {
  return subscriber_->log->last_event_id(*subscriber_);
}

bool Subscription::ended() const { return subscriber_->log->has_ended(*subscriber_); }

void Subscription::close() { subscriber_->log->end(*subscriber_); }

}  // namespace cueseek
