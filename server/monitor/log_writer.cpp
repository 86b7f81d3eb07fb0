#include "server/monitor/log_writer.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>

namespace cueseek::server {
namespace {

constexpr std::size_t most_pending_log_bytes = std::size_t{4} << 20U;
constexpr std::chrono::milliseconds log_batch_interval{20};
constexpr int log_stall_ms = 500;

}  // namespace

LogWriter::LogWriter(int descriptor) : descriptor_(descriptor), thread_([this] { run(); }) {}

LogWriter::~LogWriter() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void LogWriter::write(std::string_view line) {
  const std::lock_guard lock(mutex_);
  if (pending_.size() >= most_pending_log_bytes) {
    ++dropped_lines_;
    return;
  }
  if (pending_.empty()) wake_.notify_one();
  pending_.append(line).push_back('\n');
}

void LogWriter::run() {
  std::string batch;
  for (bool is_last = false; !is_last; batch.clear()) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [&] { return is_closing_ || !pending_.empty(); });
    wake_.wait_for(lock, log_batch_interval, [&] { return is_closing_.load(); });
    is_last = is_closing_;
    batch.swap(pending_);
    lock.unlock();
    std::string_view rest = batch;
    while (!rest.empty() && send(rest)) {
    }
    dropped_lines_ += std::ranges::count(rest, '\n');
  }
}

// Takes what it wrote off `lines`, and returns false to give up on them. A pipe with room takes
// PIPE_BUF bytes without blocking, and lets no other writer's text in between.
bool LogWriter::send(std::string_view& lines) {
  pollfd state{.fd = descriptor_, .events = POLLOUT};
  if (::poll(&state, 1, log_stall_ms) <= 0) return !is_closing_;
  const std::size_t last_end = lines.rfind('\n', PIPE_BUF - 1);
  const ssize_t written = ::write(descriptor_, lines.data(),
                                  last_end == std::string_view::npos ? PIPE_BUF : last_end + 1);
  if (written < 0) return errno == EINTR || errno == EAGAIN;
  lines.remove_prefix(written);
  return true;
}

}  // namespace cueseek::server
