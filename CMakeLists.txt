cmake_minimum_required(VERSION 3.16)
project(cproto VERSION 0.1.0 LANGUAGES C)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(cproto_is_top_level ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
else()
  set(cproto_is_top_level OFF)
endif()

option(CPROTO_TESTS "Build the tests, if cmocka is installed" ${cproto_is_top_level})
option(CPROTO_STRICT "Turn on many warnings, as errors" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

if(CPROTO_STRICT)
  set(cproto_warnings
      -Werror -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
      -Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wimplicit-fallthrough)
endif()

add_subdirectory(src)

if(CPROTO_TESTS AND EXISTS "${PROJECT_SOURCE_DIR}/tests/CMakeLists.txt")
  enable_testing()
  add_subdirectory(tests)
endif()
