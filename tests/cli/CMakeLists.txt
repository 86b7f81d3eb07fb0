find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)

cueseek_tests(cli
  SOURCES cases_test.cpp clip_test.cpp commands_test.cpp live_test.cpp program.cpp running_test.cpp
  LINKS cueseek_library fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
target_compile_definitions(cli_tests PRIVATE CUESEEK_PROGRAM="$<TARGET_FILE:cueseek>")
add_dependencies(cli_tests cueseek)
# The list of tests is read from the program, so a change to the cases has to link it again.
file(GLOB cases CONFIGURE_DEPENDS cases/*.toml)
set_target_properties(cli_tests PROPERTIES LINK_DEPENDS "${cases}")
