# What the target system needs:
#
#   cproto_other_system         the folder of os/ that is left out
#   cproto_system_definitions   to compile
#   cproto_system_libraries     to link
#   cproto_program_options      to link the program
if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM" OR MSVC)
  message(FATAL_ERROR "cproto needs gcc or clang; on Windows, those of MinGW-w64")
endif()

if(WIN32)
  set(cproto_other_system posix)
  # MinGW's own printf() and strtod() follow C11, and those of the system's library do not.
  set(cproto_system_definitions WINDOWS_PATHS=1 __USE_MINGW_ANSI_STDIO=1 _WIN32_WINNT=0x0A00
                                WIN32_LEAN_AND_MEAN NOGDI NOUSER)
  set(cproto_system_libraries "")
  # Linux's stack of 8 MiB, and never a DLL of the compiler's. Link-time optimisation would warn
  # that the public header's visibility means nothing here.
  set(cproto_program_options -Wl,--stack,8388608 -static -Wno-attributes)
  # MinGW's isnan() and its kin convert their argument to every floating type.
  list(APPEND cproto_warnings -Wno-float-conversion)
  return()
endif()

find_package(Threads REQUIRED)
set(cproto_other_system windows)
set(cproto_system_definitions WINDOWS_PATHS=0 _FILE_OFFSET_BITS=64)
# Not Threads::Threads, which would make find_package(cproto) need a C compiler.
set(cproto_system_libraries ${CMAKE_THREAD_LIBS_INIT})

# With -std=c11, most systems show POSIX only when asked. macOS and the BSDs show everything, and
# asking would hide their own calls.
if(CMAKE_SYSTEM_NAME STREQUAL "NetBSD")
  list(APPEND cproto_system_definitions _NETBSD_SOURCE)
elseif(NOT APPLE AND NOT CMAKE_SYSTEM_NAME MATCHES "^(Free|Open)BSD$|^DragonFly")
  list(APPEND cproto_system_definitions _XOPEN_SOURCE=700)
endif()
