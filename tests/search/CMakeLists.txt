cueseek_tests(search
  SOURCES
    hits_test.cpp
    masks_test.cpp
    requests_test.cpp
  LINKS test_support)

add_subdirectory(modes)
add_subdirectory(reports)
