find_package(Threads REQUIRED)

# Every .c file in the named folders.
function(cproto_sources result)
  list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB found CONFIGURE_DEPENDS ${patterns})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE builtin_protos CONFIGURE_DEPENDS source/builtin/*.proto)
add_custom_command(
  OUTPUT builtin_files.c
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/source/builtin"
          -DOUTPUT=builtin_files.c -P "${CMAKE_CURRENT_SOURCE_DIR}/source/embed.cmake"
  DEPENDS source/embed.cmake ${builtin_protos}
  COMMENT "Embedding the built-in .proto files"
  VERBATIM)

# The compiler proper.
cproto_sources(core_sources base os wire source diag syntax model value schema descriptor compile)
add_library(cproto_core STATIC ${core_sources} builtin_files.c)
target_include_directories(cproto_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_compile_definitions(cproto_core PUBLIC _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64
                                              CPROTO_VERSION="${PROJECT_VERSION}")
target_compile_options(cproto_core PRIVATE ${cproto_warnings})
target_link_libraries(cproto_core PUBLIC Threads::Threads)

# What only the command line uses. All but main() is a library, for the tests.
cproto_sources(tool_sources codec plugin edit lint breaking migrate cli)
list(FILTER tool_sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(cproto_tools STATIC ${tool_sources})
target_compile_options(cproto_tools PRIVATE ${cproto_warnings})
target_link_libraries(cproto_tools PUBLIC cproto_core)

add_executable(cproto cli/main.c)
target_compile_options(cproto PRIVATE ${cproto_warnings})
target_link_libraries(cproto PRIVATE cproto_tools)
set_target_properties(cproto PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
