# Chooses the flags that make a Release build fast and small. Each of these is left empty if its
# option is off, or if the toolchain cannot link with it:
#
#   cproto_lto_flag        to compile and link the program
#   cproto_section_flags   to compile, so that cproto_drop_flag has sections to choose among
#   cproto_drop_flag       to link
#   cproto_fixed_flag      to compile a static program, whose tables then need no writable pages
#   cproto_static_flag     to link the program: the dynamic loader costs more than a small schema
include(CheckCSourceCompiles)

# Sets `result` to `flag` if a program with threads links with it.
function(cproto_try_flag result flag)
  string(MAKE_C_IDENTIFIER "cproto_links_with${flag}" works)
  set(CMAKE_REQUIRED_FLAGS "${flag}")
  set(CMAKE_REQUIRED_LIBRARIES ${CMAKE_THREAD_LIBS_INIT})
  if(CMAKE_USE_PTHREADS_INIT)
    check_c_source_compiles("#include <pthread.h>
                             int main(void) { return pthread_join(pthread_self(), 0); }" ${works})
  else()
    check_c_source_compiles("int main(void) { return 0; }" ${works})
  endif()
  if(${works})
    set(${result} "${flag}" PARENT_SCOPE)
  endif()
endfunction()

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set(user_flags "${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}}")
string(REGEX MATCH "-fsanitize|-coverage|-fprofile-(arcs|instr-generate)" is_instrumented
             "${user_flags} ${CMAKE_EXE_LINKER_FLAGS}")
if(is_instrumented OR NOT build_type STREQUAL "RELEASE")
  return()
endif()

if(CPROTO_LTO AND CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_GREATER 10)
  cproto_try_flag(cproto_lto_flag -flto=auto)
elseif(CPROTO_LTO)
  cproto_try_flag(cproto_lto_flag -flto)
endif()

if(CPROTO_DROP_UNUSED AND APPLE)
  set(cproto_drop_flag -Wl,-dead_strip)
elseif(CPROTO_DROP_UNUSED)
  set(cproto_section_flags -ffunction-sections -fdata-sections)
  cproto_try_flag(cproto_drop_flag -Wl,--gc-sections)
endif()

# macOS has no static C library.
if(CPROTO_STATIC AND NOT APPLE)
  cproto_try_flag(cproto_static_flag -static)
endif()

if(cproto_static_flag AND cproto_lto_flag AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  cproto_try_flag(cproto_fixed_flag -fno-pie)
endif()
