find_package(nlohmann_json 3 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(ZLIB REQUIRED)
# Its flags decide the layout of its classes, so they must be those that it was compiled with.
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

# embed(<function> <file>) writes <function>.cpp, in which <function>() returns the file's bytes.
function(embed function file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} hex HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${hex}")
  file(CONFIGURE OUTPUT ${function}.cpp @ONLY CONTENT [[
#include "server/embedded.h"

std::string_view cueseek::server::@function@() {
  static constexpr char bytes[] = {@bytes@};
  return {bytes, sizeof bytes};
}
]])
endfunction()

embed(openapi_document openapi.json)

# What the command line prints too. It must need no HTTP or crypto library.
cueseek_layer(replies
  SOURCES json_output.cpp json_writer.cpp names.cpp problem.cpp report_json.cpp text.cpp
  LINKS cueseek_library)

add_subdirectory(exports)

cueseek_layer(server
  SOURCES
    access.cpp credentials.cpp dispatcher.cpp json_input.cpp parameters.cpp server.cpp
    site_policy.cpp routes/export_reply.cpp
    http/body_buffer.cpp http/connection.cpp http/connection_threads.cpp http/exchange.cpp
    http/gzip.cpp http/message.cpp http/screened_head.cpp http/transport.cpp
    routes/reports.cpp
    routes/filters.cpp routes/route.cpp routes/search.cpp routes/service.cpp routes/tokens.cpp
    routes/tracks.cpp routes/videos.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/openapi_document.cpp
  LINKS cueseek_exports)
target_link_libraries(cueseek_server PRIVATE
  nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::HTTPLIB Threads::Threads ZLIB::ZLIB)
target_compile_definitions(cueseek_server PRIVATE ZLIB_CONST)
