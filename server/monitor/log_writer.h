#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace cueseek::server {

/// Writes lines to a descriptor in batches, from a thread of its own. No caller ever waits for the
/// reader of the log: while that is megabytes behind, lines are dropped and counted.
class LogWriter {
 public:
  /// The descriptor must outlive this.
  explicit LogWriter(int descriptor);
  /// Writes what is left, unless the reader has stalled.
  ~LogWriter();
  LogWriter(const LogWriter&) = delete;
  LogWriter& operator=(const LogWriter&) = delete;

  /// `line` holds no line feed. Any thread may call it.
  void write(std::string_view line);

  [[nodiscard]] std::uint64_t dropped_lines() const { return dropped_lines_; }

 private:
  void run();
  bool send(std::string_view& lines);

  const int descriptor_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::string pending_;
  std::atomic<bool> is_closing_{false};
  std::atomic<std::uint64_t> dropped_lines_{0};
  std::thread thread_;
};

}  // namespace cueseek::server
