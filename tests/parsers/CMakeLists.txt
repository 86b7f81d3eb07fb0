cueseek_tests(parsers
  SOURCES
    ass_test.cpp
    cue_stream_test.cpp
    encoding_test.cpp
    fast_paths_test.cpp
    json_formats_test.cpp
    language_test.cpp
    markup_test.cpp
    repeats_test.cpp
    round_trip_test.cpp
    scripts_test.cpp
    srt_test.cpp
    vtt_test.cpp
    xml_formats_test.cpp
  LINKS cueseek_parsers)
