find_package(ICU REQUIRED COMPONENTS uc)

cueseek_layer(library
  SOURCES
    changes.cpp
    coverage.cpp
    engine.cpp
    ingest.cpp
    library.cpp
    merge_policy.cpp
    merger.cpp
    periodic_task.cpp
    publisher.cpp
    segment_factory.cpp
    segment_files.cpp
    segment_stream.cpp
    settings.cpp
    validation.cpp
  LINKS cueseek_search cueseek_store cueseek_index cueseek_parsers ICU::uc Threads::Threads)
target_compile_definitions(cueseek_library PRIVATE CUESEEK_VERSION="${PROJECT_VERSION}")

add_subdirectory(folders)
add_subdirectory(live)
add_subdirectory(maintenance)
