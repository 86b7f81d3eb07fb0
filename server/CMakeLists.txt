find_package(fmt REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(ZLIB REQUIRED)
# Its flags decide the layout of its classes, so they must be those that it was compiled with.
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)

include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
file(GLOB page_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  web/*.html web/*.js web/*.css web/*.svg)
cueseek_embed(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp openapi.json ${page_files})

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
    http/byte_range.cpp routes/media.cpp routes/page.cpp ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp
    append_client.cpp event_stream.cpp live_json.cpp routes/live.cpp
    admission.cpp gate.cpp http/memory_budget.cpp media_file.cpp
    monitor/log_lines.cpp monitor/log_writer.cpp monitor/monitor.cpp monitor/process_metrics.cpp
    monitor/request_counts.cpp
  LINKS cueseek_exports)
target_link_libraries(cueseek_server PRIVATE
  fmt::fmt nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::HTTPLIB
  Threads::Threads ZLIB::ZLIB)
target_compile_definitions(cueseek_server PRIVATE ZLIB_CONST)
