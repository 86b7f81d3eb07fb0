# Settings shared by every target of the project.

set(CMAKE_CXX_EXTENSIONS OFF)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

function(cueseek_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    -Wno-missing-field-initializers
    # GCC 12 reports impossible overlaps inside std::string's operator+.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${CUESEEK_WARNINGS_AS_ERRORS}>:-Werror>)
  if(CUESEEK_SANITIZE)
    target_compile_options(${target} PRIVATE
      -fsanitize=${CUESEEK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=${CUESEEK_SANITIZE})
  endif()
endfunction()

# cueseek_layer(<folder> SOURCES <file>... LINKS <target>...) makes the target cueseek_<folder>.
function(cueseek_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS")
  add_library(cueseek_${name} STATIC ${arg_SOURCES})
  cueseek_configure(cueseek_${name})
  target_link_libraries(cueseek_${name} PUBLIC ${arg_LINKS})
endfunction()
