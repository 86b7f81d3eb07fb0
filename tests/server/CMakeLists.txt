find_package(nlohmann_json 3 REQUIRED)
find_package(ZLIB REQUIRED)

cueseek_tests(server
  SOURCES
    access_test.cpp api_fixture.cpp client.cpp http_connections_test.cpp http_messages_test.cpp
    json_test.cpp openapi_test.cpp report_routes_test.cpp search_routes_test.cpp
    video_routes_test.cpp export_routes_test.cpp media_route_test.cpp page_routes_test.cpp
    live_routes_test.cpp admission_test.cpp monitor_test.cpp program_limits_test.cpp
    ../cli/program.cpp
  LINKS cueseek_server nlohmann_json::nlohmann_json ZLIB::ZLIB)
target_compile_definitions(server_tests PRIVATE CUESEEK_PROGRAM="$<TARGET_FILE:cueseek>"
  CUESEEK_SANITIZED=$<BOOL:${CUESEEK_SANITIZE}>)
add_dependencies(server_tests cueseek)
