#include "library/settings.h"

namespace cueseek::library {

// SQLite puts its side files beside a link's target, and the segments belong there too.
std::filesystem::path resolve_database(const std::filesystem::path& database) {
  if (database.empty()) throw Error(ErrorCode::invalid_argument, "the database's path is empty");
  std::error_code error;
  std::filesystem::path path = std::filesystem::absolute(database, error);
  if (!error) path = std::filesystem::weakly_canonical(path, error);
  if (error)
    throw Error(ErrorCode::io, "cannot open " + database.string() + ": " + error.message());
  if (std::filesystem::is_directory(path, error)) {
    throw Error(ErrorCode::invalid_argument,
                database.string() + " is a folder, not a database file");
  }
  if (!std::filesystem::is_directory(path.parent_path(), error)) {
    throw Error(ErrorCode::not_found, "the folder of " + database.string() + " does not exist");
  }
  return path;
}

}  // namespace cueseek::library
