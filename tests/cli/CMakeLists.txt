find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)

cueseek_tests(cli
  SOURCES cases_test.cpp clip_test.cpp commands_test.cpp live_test.cpp running_test.cpp
  LINKS program_support fmt::fmt tomlplusplus::tomlplusplus)
# The list of tests is read from the program, so a change to the cases has to link it again.
file(GLOB cases CONFIGURE_DEPENDS cases/*.toml)
set_target_properties(cli_tests PROPERTIES LINK_DEPENDS "${cases}")
