cueseek_tests(server
  SOURCES
    access_test.cpp admission_test.cpp api_fixture.cpp export_routes_test.cpp
    http_connections_test.cpp http_messages_test.cpp json_test.cpp live_routes_test.cpp
    media_route_test.cpp monitor_test.cpp openapi_test.cpp page_routes_test.cpp
    program_limits_test.cpp report_routes_test.cpp search_routes_test.cpp video_routes_test.cpp
  LINKS cueseek_server program_support)
