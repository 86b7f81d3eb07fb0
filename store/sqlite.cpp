#include "store/sqlite.h"

#include <sqlite3.h>

#include <cerrno>
#include <system_error>

#include "cueseek/error.h"

namespace cueseek::store {
namespace {

constexpr int busy_timeout_ms = 30'000;

ErrorCode code_of(int status, int system_error) {
  switch (status & 0xff) {
    case SQLITE_FULL: return ErrorCode::storage_full;
    case SQLITE_BUSY:
    case SQLITE_LOCKED: return ErrorCode::busy;
    case SQLITE_READONLY: return ErrorCode::read_only;
    case SQLITE_CORRUPT: return ErrorCode::damaged;
    case SQLITE_NOTADB: return ErrorCode::incompatible;
    case SQLITE_TOOBIG: return ErrorCode::too_large;
    case SQLITE_IOERR:
      return system_error == ENOSPC || system_error == EDQUOT ? ErrorCode::storage_full
                                                              : ErrorCode::io;
    default: return ErrorCode::io;
  }
}

// Always a URI, so that a file named ":memory:" or "file:a" is just a file.
std::string uri_of(const std::filesystem::path& file) {
  std::string uri = "file://";
  for (const char c : std::filesystem::absolute(file).string()) {
    switch (c) {
      case '%': uri += "%25"; break;
      case '?': uri += "%3f"; break;
      case '#': uri += "%23"; break;
      default: uri += c;
    }
  }
  return uri;
}

}  // namespace

void Query::Reset::operator()(sqlite3_stmt* statement) const {
  sqlite3_reset(statement);
  sqlite3_clear_bindings(statement);
}

bool Query::step() {
  const int status = sqlite3_step(statement_.get());
  if (status != SQLITE_ROW && status != SQLITE_DONE) connection_->check(status);
  return status == SQLITE_ROW;
}

std::int64_t Query::integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

std::string_view Query::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

bool Query::is_null(int column) const {
  return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

void Query::bind(int index, std::int64_t value) {
  connection_->check(sqlite3_bind_int64(statement_.get(), index, value));
}

// A null pointer would bind NULL, hence the "" for empty views.
void Query::bind(int index, std::string_view text) {
  connection_->check(sqlite3_bind_text64(statement_.get(), index, text.empty() ? "" : text.data(),
                                         text.size(), SQLITE_STATIC, SQLITE_UTF8));
}

void Query::bind(int index, Blob blob) {
  const char* data = blob.bytes.empty() ? "" : blob.bytes.data();
  connection_->check(
      sqlite3_bind_blob64(statement_.get(), index, data, blob.bytes.size(), SQLITE_STATIC));
}

void Connection::Close::operator()(sqlite3* handle) const { sqlite3_close(handle); }
void Connection::Close::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

Connection::Connection(const std::filesystem::path& file, Access access)
    : name_(file.filename().string()) {
  const std::string uri = uri_of(file) + (access == Access::immutable ? "?immutable=1" : "");
  const int flags = SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX |
                    (access == Access::immutable ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE) |
                    (access == Access::create ? SQLITE_OPEN_CREATE : 0);
  sqlite3* handle = nullptr;
  const int status = sqlite3_open_v2(uri.c_str(), &handle, flags, nullptr);
  handle_.reset(handle);
  check(status);
  sqlite3_busy_timeout(handle, busy_timeout_ms);
}

void Connection::execute(const char* sql) {
  check(sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr));
}

sqlite3_stmt* Connection::prepared(const char* sql) {
  auto& slot = statements_[sql];
  if (!slot) {
    sqlite3_stmt* statement = nullptr;
    check(
        sqlite3_prepare_v3(handle_.get(), sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, nullptr));
    slot.reset(statement);
  }
  return slot.get();
}

std::int64_t Connection::last_inserted_key() const {
  return sqlite3_last_insert_rowid(handle_.get());
}

std::int64_t Connection::changed_rows() const { return sqlite3_changes(handle_.get()); }

bool Connection::is_write_protected() const {
  return sqlite3_db_readonly(handle_.get(), "main") == 1;
}

void Connection::check(int status) const {
  if (status == SQLITE_OK) return;
  const int kind = status & 0xff;
  const bool from_system = kind == SQLITE_IOERR || kind == SQLITE_CANTOPEN;
  const int system_error = from_system ? sqlite3_system_errno(handle_.get()) : 0;
  // The file's name alone: the message may reach a client, who has no business with our paths.
  std::string message = "database " + name_ + ": " + sqlite3_errmsg(handle_.get());
  if (system_error != 0) message += " (" + std::generic_category().message(system_error) + ")";
  throw Error(code_of(status, system_error), message);
}

Transaction::Transaction(Connection& connection, Kind kind) : connection_(connection) {
  connection.run(kind == Kind::write ? "BEGIN IMMEDIATE" : "BEGIN");
}

Transaction::~Transaction() {
  sqlite3* handle = connection_.handle_.get();
  if (sqlite3_get_autocommit(handle) == 0) {
    sqlite3_exec(handle, "ROLLBACK", nullptr, nullptr, nullptr);
  }
}

void Transaction::commit() { connection_.run("COMMIT"); }

}  // namespace cueseek::store
