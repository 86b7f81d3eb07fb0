cueseek_tests(reports
  SOURCES
    limits_test.cpp
    naive_reports.cpp
    phrases_test.cpp
    reports_model_test.cpp
    reuse_test.cpp
    suggest_test.cpp
  LINKS test_support)
