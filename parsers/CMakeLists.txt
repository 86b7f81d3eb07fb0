find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc data)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)

# In groups of 12, the size of a unity batch: the first holds the hot path, to be inlined together.
cueseek_layer(parsers
  SOURCES
    cue_blocks.cpp
    drafts.cpp
    entities.cpp
    formats/sbv.cpp
    formats/srt.cpp
    formats/vtt.cpp
    markup.cpp
    rolling_captions.cpp
    tags.cpp
    timestamp.cpp
    timing_line.cpp
    utf8.cpp

    encoding.cpp
    encoding_detection.cpp
    format_cues.cpp
    formats/ass.cpp
    language.cpp
    parse_subtitles.cpp
    repairs/finish.cpp
    repairs/repeats.cpp
    repairs/scripts.cpp
    repairs/speaker_labels.cpp
    repairs/times.cpp
    youtube_events.cpp

    detect.cpp
    formats/json3.cpp
    formats/podcast.cpp
    formats/srv3.cpp
    formats/ttml.cpp
    formats/ttml_clock.cpp
    formats/whisper.cpp
    formats/whisper_cpp.cpp
    json.cpp
    segments.cpp
    xml.cpp

    cue_stream.cpp
    live_cues.cpp
  LINKS
    fmt::fmt ICU::uc ICU::data nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::uchardet)
