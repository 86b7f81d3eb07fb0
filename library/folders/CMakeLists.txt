find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

target_sources(cueseek_library PRIVATE
  change_signal.cpp
  embedded_tracks.cpp
  files.cpp
  indexer.cpp
  info_json.cpp
  names.cpp
  old_uploads.cpp
  plan.cpp
  read_tracks.cpp
  read_video.cpp
  store_video.cpp
  subprocess.cpp
  vanished.cpp
  video_files.cpp
  walk.cpp
  watcher.cpp)
target_link_libraries(cueseek_library PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
