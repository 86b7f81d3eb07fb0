#include "server/monitor/process_metrics.h"

#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <ctime>
#include <filesystem>
#include <fstream>

namespace cueseek::server {
namespace {

const std::chrono::system_clock::time_point process_start = std::chrono::system_clock::now();

void write_memory_metrics(Exposition& out) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::uint64_t of_files = 0;
  if (!(std::ifstream("/proc/self/statm") >> mapped >> resident >> of_files)) return;
  const auto page = static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
  out.gauge("process_virtual_memory_bytes", "Address space.", mapped * page);
  out.gauge("process_resident_memory_bytes", "Resident memory, with mapped segments.",
            resident * page);
  out.gauge("cueseek_anonymous_memory_bytes", "Resident memory that no file backs.",
            (resident - of_files) * page);
}

void write_file_metrics(Exposition& out) {
  std::error_code error;
  std::uint64_t open = 0;
  for (std::filesystem::directory_iterator at("/proc/self/fd", error); !error && at != end(at);
       at.increment(error)) {
    ++open;
  }
  if (!error) out.gauge("process_open_fds", "Open file descriptors.", open);
  if (rlimit limit{}; ::getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    out.gauge("process_max_fds", "The limit on open file descriptors.", limit.rlim_cur);
  }
}

}  // namespace

void write_process_metrics(Exposition& out) {
  out.gauge("process_start_time_seconds", "When the process started, in Unix time.",
            process_start.time_since_epoch() / std::chrono::seconds(1));
  out.counter("process_cpu_seconds_total", "Processor time, user and system.",
              static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  write_memory_metrics(out);
  write_file_metrics(out);
}

}  // namespace cueseek::server
