cmake_minimum_required(VERSION 3.16)

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(cproto_is_top_level ON)
  # In place of CMake's -O3. It must come before project(), and a value from the user wins.
  set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Compiler flags of Release builds")
else()
  set(cproto_is_top_level OFF)
endif()

project(cproto VERSION 0.1.0 LANGUAGES C)

if(cproto_is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

option(CPROTO_LTO "Optimise the program at link time, in a Release build" ${cproto_is_top_level})
option(CPROTO_DROP_UNUSED "Drop unused sections, in a Release build" ${cproto_is_top_level})
option(CPROTO_STATIC "Link the program statically, in a Release build" ${cproto_is_top_level})
option(CPROTO_LIBRARIES "Build libcproto, static and shared" ON)
option(CPROTO_INSTALL "Add the install rules, the man page and the completions"
       ${cproto_is_top_level})
option(CPROTO_PROTOC_LINK "Install a link named protoc beside the program" OFF)
option(CPROTO_TESTS "Build the tests" ${cproto_is_top_level})
option(CPROTO_STRICT "Turn on many warnings, as errors" OFF)
set(CPROTO_HOST_PROGRAM "" CACHE FILEPATH "For cross builds: a cproto that runs on this machine")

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
