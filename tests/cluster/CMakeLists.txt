find_package(nlohmann_json 3 REQUIRED)
find_package(ZLIB REQUIRED)
find_program(CUESEEK_NATS_SERVER nats-server PATHS /usr/sbin REQUIRED)

cueseek_tests(cluster
  SOURCES
    connection_test.cpp events_test.cpp failures_test.cpp formats_test.cpp load_test.cpp
    local_cluster.cpp model_test.cpp ../cli/program.cpp ../server/client.cpp
  LINKS cueseek_cluster cueseek_replies nlohmann_json::nlohmann_json ZLIB::ZLIB)
target_compile_definitions(cluster_tests PRIVATE
  CUESEEK_PROGRAM="$<TARGET_FILE:cueseek>" CUESEEK_NATS_SERVER="${CUESEEK_NATS_SERVER}")
add_dependencies(cluster_tests cueseek)
