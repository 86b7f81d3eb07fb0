find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)

# The command line uses these too, so they must need no HTTP or crypto library.
cueseek_layer(exports
  SOURCES
    clips.cpp csv.cpp edl.cpp escapes.cpp export.cpp fcpxml.cpp frame_rate.cpp m3u.cpp otio.cpp
    vtt.cpp
  LINKS cueseek_replies)
target_link_libraries(cueseek_exports PRIVATE fmt::fmt pugixml::pugixml)
