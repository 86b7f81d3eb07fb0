pkg_check_modules(RE2 REQUIRED IMPORTED_TARGET GLOBAL re2)

target_sources(cueseek_search PRIVATE
  byte_search.cpp
  sequence.cpp
  substring_matcher.cpp
  typed_words.cpp
  word_set.cpp
  work.cpp
  fuzzy/aligner.cpp
  fuzzy/fuzzy_matcher.cpp
  fuzzy/lattice.cpp
  fuzzy/seeds.cpp
  fuzzy/typos.cpp
  query/evaluator.cpp
  query/nearness.cpp
  query/parser.cpp
  query/query_matcher.cpp
  query/tokens.cpp
  regex/analysis.cpp
  regex/classes.cpp
  regex/clue_lookup.cpp
  regex/folding.cpp
  regex/program.cpp
  regex/reader.cpp
  regex/regex_matcher.cpp
  regex/speller.cpp
  regex/syntax.cpp
  regex/windows.cpp)
target_link_libraries(cueseek_search PRIVATE PkgConfig::RE2)
