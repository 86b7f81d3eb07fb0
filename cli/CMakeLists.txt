find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_executable(cueseek
  arguments.cpp
  index_command.cpp
  index_output.cpp
  list_command.cpp
  main.cpp
  open_library.cpp
  parse_command.cpp
  remove_command.cpp
  report_commands.cpp
  search_command.cpp
  serve_command.cpp
  shared_options.cpp
  stats_command.cpp
  stop_signals.cpp
  terminal.cpp)
cueseek_configure(cueseek)
target_link_libraries(cueseek PRIVATE cueseek_server cueseek_library CLI11::CLI11 fmt::fmt)
set_target_properties(cueseek PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  UNITY_BUILD_BATCH_SIZE 0)
# CLI11 is slow to compile, and nothing in it is worth optimising for speed.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O1)
