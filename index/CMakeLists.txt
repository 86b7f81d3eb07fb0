find_package(ICU REQUIRED COMPONENTS uc data)
# Only the header is used, so that hashing a word is inlined.
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

cueseek_layer(index
  SOURCES
    aho_corasick.cpp
    arrays.cpp
    characters.cpp
    checked_bytes.cpp
    contractions.cpp
    dictionary.cpp
    gram_index.cpp
    key_sort.cpp
    kmp.cpp
    live_text.cpp
    phrase_lookup.cpp
    segment.cpp
    segment_builder.cpp
    segment_cues.cpp
    segment_writer.cpp
    suffix_array.cpp
    suffix_keys.cpp
    timeline.cpp
    track_arrays.cpp
    track_text.cpp
    vocabulary.cpp
    word_times.cpp
    words.cpp
  LINKS ICU::uc ICU::data)
target_include_directories(cueseek_index SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
