cueseek_tests(modes
  SOURCES
    fuzzy_test.cpp
    limits_test.cpp
    query_test.cpp
    regex_test.cpp
    substring_test.cpp
  LINKS test_support naive_modes)

add_library(naive_modes STATIC naive_fuzzy.cpp naive_query.cpp naive_text.cpp)
cueseek_configure(naive_modes)
target_link_libraries(naive_modes PUBLIC test_support PRIVATE PkgConfig::RE2)
