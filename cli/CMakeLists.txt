find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_library(cueseek_commands OBJECT
  arguments.cpp
  backup_command.cpp
  check_command.cpp
  clip/clip_command.cpp
  clip/cutter.cpp
  clip/media_probe.cpp
  clip/output_file.cpp
  cluster_options.cpp
  hand_over.cpp
  index_command.cpp
  index_output.cpp
  list_command.cpp
  load_command.cpp
  main.cpp
  open_library.cpp
  parse_command.cpp
  remove_command.cpp
  report_commands.cpp
  search_command.cpp
  search_options.cpp
  shared_options.cpp
  stats_command.cpp
  stop_signals.cpp
  terminal.cpp)
cueseek_configure(cueseek_commands)
target_link_libraries(cueseek_commands PUBLIC cueseek_exports CLI11::CLI11 fmt::fmt)
set_target_properties(cueseek_commands PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
# CLI11 is slow to compile, and nothing in it is worth optimising for speed.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS $<IF:$<CONFIG:Debug>,-O0,-O1>)

# A command that needs HTTP is listed here, and is declared weak in commands.h.
add_executable(cueseek-http announcement.cpp growing_input.cpp live_command.cpp serve_command.cpp)
cueseek_configure(cueseek-http)
target_link_libraries(cueseek-http PRIVATE cueseek_commands cueseek_server)
if(TARGET cueseek_cluster)
  target_sources(cueseek-http PRIVATE cluster_access.cpp)
  target_link_libraries(cueseek-http PRIVATE cueseek_cluster)
endif()

add_executable(cueseek)
cueseek_configure(cueseek)
target_link_libraries(cueseek PRIVATE cueseek_commands cueseek_exports cueseek_replies)
add_dependencies(cueseek cueseek-http)
if(CUESEEK_FAST_START AND NOT CUESEEK_SANITIZE)
  include(${PROJECT_SOURCE_DIR}/cmake/fast_start.cmake)
  cueseek_link_for_fast_start(cueseek)
endif()
set_target_properties(cueseek cueseek-http PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
