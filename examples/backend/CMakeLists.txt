cmake_minimum_required(VERSION 3.25)
project(backend LANGUAGES CXX)

set(CUESEEK_GIT_URL "" CACHE STRING "Build cueseek from this repository; empty finds it installed")
set(CUESEEK_GIT_TAG main CACHE STRING "The tag or commit to build")

if(CUESEEK_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(cueseek GIT_REPOSITORY ${CUESEEK_GIT_URL} GIT_TAG ${CUESEEK_GIT_TAG})
  FetchContent_MakeAvailable(cueseek)
else()
  find_package(cueseek 1.0 REQUIRED)
endif()

add_executable(backend backend.cpp)
target_link_libraries(backend PRIVATE cueseek::cueseek)
