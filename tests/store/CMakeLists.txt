cueseek_tests(store SOURCES codec_test.cpp LINKS cueseek_store)
