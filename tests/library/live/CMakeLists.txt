cueseek_tests(live
  SOURCES appends_test.cpp events_test.cpp model_test.cpp watchlists_test.cpp
  LINKS test_support)
