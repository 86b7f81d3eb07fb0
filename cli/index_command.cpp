#include <filesystem>

#include "cli/commands.h"
#include "cli/index_output.h"
#include "cli/open_library.h"
#include "cli/shared_options.h"
#include "cli/stop_signals.h"

namespace cueseek::cli {

Outcome run_index(Arguments& arguments) {
  std::vector<std::string> operands;
  WatchOptions options;
  LibraryOptions library_options;
  bool watch = false;
  arguments.operands("PATH", "Subtitle files, media files and folders",
                     Arguments::Count::one_or_more, operands);
  arguments.flag("--prune", "Remove the tracks of files that are gone", options.index.prune);
  arguments.flag("--watch", "Keep running, and follow every change; it prunes", watch);
  add_folder_options(arguments, options);
  arguments.file_size_limit(library_options.max_file_bytes);
  add_merge_memory(arguments, library_options);
  arguments.parse();
  const std::vector<std::filesystem::path> paths = existing_paths(operands);

  StopSignals signals;
  library_options.background = watch;
  Library library = open_library(arguments, library_options);
  IndexOutput output(arguments.json());
  options.index.stop = signals.source().get_token();
  options.index.on_progress = [&](const IndexProgress& progress) { output.show(progress); };
  if (watch) {
    options.on_report = [&](const IndexReport& report) { output.show(report); };
    library.watch(paths, options);
    return Outcome::success;
  }

  const IndexReport report = library.index(paths, options.index);
  if (options.index.stop.stop_requested()) {
    throw Error(ErrorCode::io, "interrupted; run the same command again to go on");
  }
  output.show(report);
  return report.failed.empty() ? Outcome::success : Outcome::incomplete;
}

}  // namespace cueseek::cli
