# libcproto, static and shared, from the objects of cproto_core. Each exports only cproto_*.

# What is installed must link with any compiler, so it is machine code whatever the user's flags.
set_target_properties(cproto_core PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
if(CMAKE_C_FLAGS MATCHES "-flto")
  target_compile_options(cproto_core PRIVATE -fno-lto)
endif()

foreach(kind static shared)
  string(TOUPPER ${kind} type)
  add_library(cproto_${kind} ${type} ${if_used} $<TARGET_OBJECTS:cproto_core>)
  add_library(cproto::${kind} ALIAS cproto_${kind})
  add_dependencies(cproto_${kind} cproto_core)
  set_target_properties(cproto_${kind} PROPERTIES OUTPUT_NAME cproto EXPORT_NAME ${kind}
                                                  LINKER_LANGUAGE C)
  target_include_directories(cproto_${kind}
                             INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  target_link_libraries(cproto_${kind} PRIVATE ${cproto_system_libraries})
endforeach()

set_target_properties(cproto_shared PROPERTIES VERSION ${PROJECT_VERSION}
                                               SOVERSION ${PROJECT_VERSION_MAJOR})
target_link_options(cproto_shared PRIVATE ${cproto_drop_flag})

# A DLL ignores hidden visibility, and exports everything unless it is given a list.
if(WIN32)
  set(header "${PROJECT_SOURCE_DIR}/include/cproto/cproto.h")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
  file(READ "${header}" declarations)
  string(REGEX MATCHALL "\nCPROTO_API[^(]*" exports "${declarations}")
  list(TRANSFORM exports REPLACE ".*[ *\n]" "")
  list(JOIN exports "\n" exports)
  file(GENERATE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/cproto.def" CONTENT "EXPORTS\n${exports}\n")
  target_sources(cproto_shared PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/cproto.def")
  target_link_options(cproto_shared PRIVATE -static)
endif()

# Only Apple's own linker can do this for macOS.
if(APPLE AND NOT CMAKE_HOST_APPLE)
  return()
endif()
add_custom_command(
  TARGET cproto_static POST_BUILD
  COMMAND "${CMAKE_COMMAND}" "-DARCHIVE=$<TARGET_FILE:cproto_static>" "-DLINKER=${CMAKE_LINKER}"
          "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DAR=${CMAKE_AR}" "-DIS_MACH_O=${APPLE}"
          -P "${CMAKE_CURRENT_LIST_DIR}/localise.cmake"
  VERBATIM)
