if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "CUESEEK_BUILD_FUZZERS needs Clang; fuzz/run sets it up")
endif()

target_compile_options(cueseek_parsers PRIVATE -fsanitize=fuzzer-no-link)

# cueseek_fuzzer(<name> <start>) makes the program fuzz_<name>, whose inputs all begin with <start>.
function(cueseek_fuzzer name start)
  add_executable(fuzz_${name} fuzz_parser.cpp)
  cueseek_configure(fuzz_${name})
  target_compile_definitions(fuzz_${name} PRIVATE "CUESEEK_FUZZ_START=\"${start}\"")
  target_link_libraries(fuzz_${name} PRIVATE cueseek_parsers)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

cueseek_fuzzer(any "") # Encodings, and telling the formats apart.
cueseek_fuzzer(srt [[1\n00:00:01,000 --> ]])
cueseek_fuzzer(vtt [[WEBVTT\n]])
cueseek_fuzzer(sbv [[0:00:01.000,0:00:03.500\n]])
cueseek_fuzzer(ass [=[[Script Info]\n]=])
cueseek_fuzzer(ttml [[<tt ]])
cueseek_fuzzer(srv3 [[<timedtext ]])
cueseek_fuzzer(json3 [[{\"wireMagic\": \"pb3\",]])
cueseek_fuzzer(whisper [[{\"segments\": ]])
cueseek_fuzzer(whisper_cpp [[{\"transcription\": ]])
cueseek_fuzzer(podcast [[{\"version\": \"1.0.0\",]])

target_compile_options(cueseek_search PRIVATE -fsanitize=fuzzer-no-link)
add_executable(fuzz_query fuzz_query.cpp)
cueseek_configure(fuzz_query)
target_link_libraries(fuzz_query PRIVATE cueseek_search PkgConfig::RE2)
target_link_options(fuzz_query PRIVATE -fsanitize=fuzzer)
