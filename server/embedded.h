#pragma once

#include <string_view>

// Files compiled into the program by embed() in CMakeLists.txt.
namespace cueseek::server {

std::string_view openapi_document();

}  // namespace cueseek::server
