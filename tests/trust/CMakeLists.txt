find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

cueseek_tests(trust
  SOURCES
    ../cli/program.cpp ../server/client.cpp backup_test.cpp check_test.cpp contents.cpp
    crash_test.cpp disk_fault_test.cpp faulty_disk.cpp format_test.cpp history.cpp
    opening_test.cpp segment_damage_test.cpp
  LINKS cueseek_replies test_support nlohmann_json::nlohmann_json ZLIB::ZLIB)
set_target_properties(trust_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(trust_tests PRIVATE CUESEEK_PROGRAM="$<TARGET_FILE:cueseek>")
add_dependencies(trust_tests cueseek)
# faulty_disk.cpp stands between the segment writer and these calls.
target_link_options(trust_tests PRIVATE LINKER:--wrap=write,--wrap=fdatasync,--wrap=rename)

# A program of its own, so that the tsan preset builds nothing else.
cueseek_tests(concurrency SOURCES concurrency_test.cpp LINKS cueseek_library)
