#pragma once

#include <filesystem>

#include "store/sqlite.h"

namespace cueseek::store {

enum class OpenMode { create, write, read };

/// Opens a library's database, setting up its tables if it is new. A file of another program or of
/// a newer release is left untouched and throws `incompatible`; a missing one, unless it may be
/// created, throws `not_found`.
Connection open_database(const std::filesystem::path& file, OpenMode mode);

/// Moves the write-ahead log into the database file and empties it, if no reader is in the way.
void shrink_log(Connection& db);

}  // namespace cueseek::store
