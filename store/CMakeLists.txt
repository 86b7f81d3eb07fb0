find_package(SQLite3 REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

cueseek_layer(store
  SOURCES
    array_codec.cpp
    backup.cpp
    cluster_records.cpp
    cue_codec.cpp
    draft_folder.cpp
    encoding.cpp
    file.cpp
    integrity.cpp
    live_tracks.cpp
    mapping.cpp
    schema.cpp
    segment_file.cpp
    segment_folder.cpp
    source_files.cpp
    sqlite.cpp
    tracks.cpp
    uploads.cpp
    videos.cpp
    watchlists.cpp
  LINKS cueseek_index SQLite::SQLite3 PkgConfig::zstd)
