# The library with each allocation failing in turn, twice: as it ships, and in a build whose arenas
# take every allocation from realloc(), so that each of those can fail too.
if(APPLE) # Its linker has no --wrap.
  return()
endif()

get_target_property(core_sources cproto_core SOURCES)
set_source_files_properties("${PROJECT_BINARY_DIR}/src/builtin_files.c" PROPERTIES GENERATED ON)
add_executable(allocation_blocks_test allocation_test.c)
add_executable(allocation_each_test allocation_test.c ${core_sources})
target_compile_definitions(allocation_each_test PRIVATE ARENA_LARGE_SIZE=1)
# clang-tidy would read these sources a second time.
set_target_properties(allocation_each_test PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

foreach(name allocation_blocks allocation_each)
  target_include_directories(${name}_test SYSTEM PRIVATE "${CMOCKA_INCLUDE_DIR}")
  target_link_libraries(${name}_test PRIVATE cproto_harness "${CMOCKA_LIBRARY}")
  target_link_options(${name}_test PRIVATE
    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=free)
  add_test(NAME unit/${name} COMMAND ${name}_test)
endforeach()
