find_package(GTest REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(ZLIB REQUIRED)

set(sanitized 0)
if(CUESEEK_SANITIZE)
  set(sanitized 1)
endif()

# cueseek_tests(<folder> SOURCES <file>... LINKS <target>...) makes the program <folder>_tests.
function(cueseek_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS")
  add_executable(${name}_tests ${arg_SOURCES})
  cueseek_configure(${name}_tests)
  target_link_libraries(${name}_tests PRIVATE ${arg_LINKS} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name}_tests PRIVATE
    CUESEEK_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CUESEEK_SANITIZED=${sanitized})
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  # Optimising test bodies takes longer than it saves.
  target_compile_options(${name}_tests PRIVATE -O0)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS ${name} TIMEOUT 300)
endfunction()

include(GoogleTest)
add_subdirectory(support)
# The longest tests start first, so that none is left running alone at the end.
if(TARGET cueseek_cluster)
  add_subdirectory(cluster)
endif()
add_subdirectory(trust)
add_subdirectory(parsers)
add_subdirectory(index)
add_subdirectory(store)
add_subdirectory(search)
add_subdirectory(library)
add_subdirectory(library/folders)
add_subdirectory(library/live)
add_subdirectory(server)
add_subdirectory(cli)
