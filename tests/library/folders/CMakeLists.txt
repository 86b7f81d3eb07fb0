cueseek_tests(folders
  SOURCES conventions_test.cpp embedded_test.cpp names_test.cpp rescan_test.cpp watch_test.cpp
  LINKS cueseek_library)
