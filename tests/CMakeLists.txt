# Tests are found by their place and name; docs/contributing/testing.md says what goes where.
add_compile_options(${cproto_warnings})
set(testdata "${PROJECT_SOURCE_DIR}/testdata")

# This folder is the whole PATH of a case, so no case can depend on an installed protoc or plugin.
set(case_path "${CMAKE_CURRENT_BINARY_DIR}/bin")
file(MAKE_DIRECTORY "${case_path}")

file(GLOB plugins CONFIGURE_DEPENDS plugins/*.c)
foreach(source ${plugins})
  get_filename_component(name "${source}" NAME_WE)
  add_executable(protoc-gen-${name} "${source}")
  target_link_libraries(protoc-gen-${name} PRIVATE cproto_core)
  set_target_properties(protoc-gen-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${case_path}")
endforeach()

# The case driver and most unit tests need POSIX. platforms/windows runs the cases under Wine.
if(WIN32)
  add_subdirectory(platforms)
  return()
endif()

foreach(tool cat chmod cmp cp dd echo env false grep head ln ls mkdir mkfifo mv printf rm sed sh sleep
             sort tail test touch tr true wc)
  find_program(cproto_tool_${tool} ${tool})
  mark_as_advanced(cproto_tool_${tool})
  if(cproto_tool_${tool})
    file(CREATE_LINK "${cproto_tool_${tool}}" "${case_path}/${tool}" SYMBOLIC)
  endif()
endforeach()

file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.c)
list(FILTER harness_sources EXCLUDE REGEX "/run_cases\\.c$")
add_library(cproto_harness STATIC ${harness_sources})
target_include_directories(cproto_harness PUBLIC .)
target_link_libraries(cproto_harness PUBLIC cproto_core)
target_compile_definitions(
  cproto_harness PUBLIC CPROTO_BINARY="$<TARGET_FILE:cproto>" CASE_PATH="${case_path}"
                        BUILTIN_FOLDER="${PROJECT_SOURCE_DIR}/src/source/builtin"
                        TESTDATA_FOLDER="${testdata}")

# Programs that cases can run with `! NAME`.
file(GLOB tools CONFIGURE_DEPENDS tools/*.c)
foreach(source ${tools})
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE cproto_harness cproto_tools)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${case_path}")
endforeach()

add_executable(run_cases harness/run_cases.c)
target_link_libraries(run_cases PRIVATE cproto_harness)

file(GLOB_RECURSE case_files CONFIGURE_DEPENDS RELATIVE "${testdata}" "${testdata}/*.txt")
list(FILTER case_files EXCLUDE REGEX "^windows/")
foreach(file ${case_files})
  string(REGEX REPLACE "\\.txt$" "" name "${file}")
  add_test(NAME cases/${name} COMMAND run_cases "${testdata}/${file}")
endforeach()

# Scripts build these programs for use. A strict build compiles them, so that they do not rot.
file(GLOB script_sources CONFIGURE_DEPENDS bench/*.c fuzz/*.c packaging/consumer/*.c)
if(CPROTO_STRICT)
  add_library(cproto_script_objects OBJECT ${script_sources})
  target_link_libraries(cproto_script_objects PRIVATE cproto_harness)
endif()

# Set by fuzz/run.
if(CPROTO_FUZZ)
  add_executable(make_seeds fuzz/make_seeds.c)
  target_link_libraries(make_seeds PRIVATE cproto_harness cproto_tools)
  list(FILTER script_sources INCLUDE REGEX "_fuzz\\.c$")
  foreach(source ${script_sources})
    get_filename_component(target "${source}" NAME_WE)
    add_executable(${target} "${source}")
    target_link_libraries(${target} PRIVATE cproto_harness cproto_tools -fsanitize=fuzzer)
  endforeach()
endif()

find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_INCLUDE_DIR OR NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka is not installed, so the unit tests are left out")
  return()
endif()

file(GLOB unit_tests CONFIGURE_DEPENDS unit/*_test.c)
foreach(source ${unit_tests})
  get_filename_component(target "${source}" NAME_WE)
  add_executable(${target} "${source}")
  target_include_directories(${target} SYSTEM PRIVATE "${CMOCKA_INCLUDE_DIR}")
  target_link_libraries(${target} PRIVATE cproto_harness cproto_tools "${CMOCKA_LIBRARY}" m)
  string(REGEX REPLACE "_test$" "" name "${target}")
  add_test(NAME unit/${name} COMMAND ${target})
endforeach()

# The rules for Windows paths are plain text handling, so they are tested on every system.
target_sources(windows_path_test PRIVATE "${PROJECT_SOURCE_DIR}/src/base/path.c")
target_compile_options(windows_path_test PRIVATE -UWINDOWS_PATHS -DWINDOWS_PATHS=1)

add_subdirectory(allocation)
