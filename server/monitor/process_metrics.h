#pragma once

#include "server/monitor/exposition.h"

namespace cueseek::server {

/// Memory, processor time and files, under Prometheus's usual names. What /proc does not tell is
/// left out.
void write_process_metrics(Exposition& out);

}  // namespace cueseek::server
