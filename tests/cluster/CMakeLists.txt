find_program(CUESEEK_NATS_SERVER nats-server PATHS /usr/sbin REQUIRED)

cueseek_tests(cluster
  SOURCES
    connection_test.cpp events_test.cpp failures_test.cpp formats_test.cpp load_test.cpp
    local_cluster.cpp model_test.cpp
  LINKS cueseek_cluster program_support)
target_compile_definitions(cluster_tests PRIVATE CUESEEK_NATS_SERVER="${CUESEEK_NATS_SERVER}")
