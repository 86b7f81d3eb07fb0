cueseek_tests(library
  SOURCES
    merge_policy_test.cpp
    model_test.cpp
    storage_test.cpp
    writes_test.cpp
  LINKS test_support)
