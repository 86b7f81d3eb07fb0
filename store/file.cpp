#include "store/file.h"

#include <cerrno>
#include <system_error>

#include "cueseek/error.h"

namespace cueseek::store {

void throw_system_error(const std::string& attempt) {
  const int cause = errno;
  ErrorCode code = ErrorCode::io;
  if (cause == ENOSPC || cause == EDQUOT) code = ErrorCode::storage_full;
  if (cause == ENOENT) code = ErrorCode::not_found;
  if (cause == EROFS) code = ErrorCode::read_only;
  throw Error(code, "cannot " + attempt + ": " + std::generic_category().message(cause));
}

}  // namespace cueseek::store
