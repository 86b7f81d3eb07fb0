add_library(test_support STATIC naive_library.cpp random_library.cpp)
cueseek_configure(test_support)
target_link_libraries(test_support PUBLIC cueseek_library GTest::gmock)
