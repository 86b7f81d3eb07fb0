#pragma once

#include <pthread.h>

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <list>
#include <mutex>
#include <optional>

#include "server/http/connection.h"
#include "server/server.h"

namespace cueseek::server {

/// Gives every connection a thread of its own, so that one that waits holds up no other.
///
/// At the cap, a newcomer takes the place of the connection that has kept the server waiting the
/// longest, if that is over a second. Otherwise it is answered with 503.
class ConnectionThreads {
 public:
  using Serve = std::function<void(Connection&)>;

  /// The cap that holds for `wanted`. Raises the process's limit on open files to fit it, and gives
  /// a lower one where it cannot.
  static std::size_t capacity_within_file_limit(std::size_t wanted);

  /// `options` and `observer`, which is told of refusals, must outlive this.
  ConnectionThreads(const ServerOptions& options, const RequestObserver& observer, Serve serve);
  ~ConnectionThreads() { drain(); }
  ConnectionThreads(const ConnectionThreads&) = delete;
  ConnectionThreads& operator=(const ConnectionThreads&) = delete;

  /// Takes over `socket`. It does not wait.
  void admit(int socket);

  /// Closes idle connections and waits for the requests in flight. Clients that stall are cut off.
  void drain();

  /// Sets the fields that count connections.
  [[nodiscard]] TransportLoad load() const;

 private:
  enum class Role { served, refused, evicted };

  struct Entry {
    Entry(ConnectionThreads& threads, int socket);

    ConnectionThreads& owner;
    std::list<Entry>::iterator place;
    Role role = Role::served;
    Connection connection;
  };

  static void* thread_main(void* entry);
  void run(Entry& entry);
  void remove(Entry& entry);
  bool evict_one();
  void refuse(Connection& connection) const;

  const ServerOptions& options_;
  const RequestObserver& observer_;
  const std::size_t capacity_;
  const Serve serve_;
  mutable std::mutex mutex_;
  std::condition_variable emptied_;
  std::list<Entry> entries_;
  std::size_t served_ = 0;
  std::uint64_t evicted_ = 0;
  std::optional<pthread_t> last_finished_;  ///< Joined by the next to finish, or by `drain()`.
};

}  // namespace cueseek::server
