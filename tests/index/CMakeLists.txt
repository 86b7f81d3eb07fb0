pkg_check_modules(divsufsort REQUIRED IMPORTED_TARGET libdivsufsort)

cueseek_tests(index
  SOURCES segment_test.cpp streaming_test.cpp suffix_array_test.cpp word_times_test.cpp words_test.cpp
  LINKS cueseek_index PkgConfig::divsufsort)
