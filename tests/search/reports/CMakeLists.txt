cueseek_tests(reports
  SOURCES
    naive_reports.cpp
    phrases_test.cpp
    reports_model_test.cpp
    reuse_test.cpp
    suggest_test.cpp
  LINKS test_support)
