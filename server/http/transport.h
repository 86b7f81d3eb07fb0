#pragma once

#include <memory>

#include "server/http/message.h"
#include "server/server.h"

namespace cueseek::server {

/// HTTP/1.1 on cpp-httplib, knowing nothing of routes. All that makes up for the defaults and
/// faults of cpp-httplib is in this folder, and nothing outside it includes that library.
class Transport {
 public:
  struct Endpoint {
    int port = 0;
    bool loopback = false;
  };

  /// `options` must outlive this.
  Transport(
      const ServerOptions& options, RequestHandler handler,
      RequestObserver observer = [](const FinishedRequest&) {});
  ~Transport();
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  /// As the methods of `Server`.
  Endpoint bind();
  void run();
  void stop();

  [[nodiscard]] TransportLoad load() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace cueseek::server
