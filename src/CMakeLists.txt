include(os/system.cmake)
include(packaging/optimise.cmake)

# Every .c file in and under the named folders.
function(cproto_sources result)
  list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${patterns})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Makes `output`, which holds the .proto files under `folder` in the table `name`_FILES.
function(cproto_embed name folder output)
  file(GLOB_RECURSE protos CONFIGURE_DEPENDS ${folder}/*.proto)
  add_custom_command(
    OUTPUT ${output}
    COMMAND "${CMAKE_COMMAND}" -DNAME=${name} "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/${folder}"
            -DOUTPUT=${output} -P "${CMAKE_CURRENT_SOURCE_DIR}/source/embed.cmake"
    DEPENDS source/embed.cmake ${protos}
    COMMENT "Embedding the .proto files in ${folder}"
    VERBATIM)
endfunction()

cproto_embed(BUILTIN source/builtin builtin_files.c)
cproto_embed(CONFIG project/schema config_files.c)

add_custom_target(cproto_builtin_files DEPENDS builtin_files.c config_files.c)

# What all our code is compiled with.
add_library(cproto_settings INTERFACE)
target_include_directories(cproto_settings INTERFACE . "${PROJECT_SOURCE_DIR}/include")
target_compile_definitions(cproto_settings INTERFACE CPROTO_VERSION="${PROJECT_VERSION}"
                                                     ${cproto_system_definitions})
target_link_libraries(cproto_settings INTERFACE ${cproto_system_libraries})
add_dependencies(cproto_settings cproto_builtin_files)
add_compile_options(${cproto_warnings} ${cproto_section_flags})

# The compiler proper.
cproto_sources(core_sources base os wire source diag syntax model value text schema descriptor
               compile)
list(FILTER core_sources EXCLUDE REGEX "/os/${cproto_other_system}/[^/]*$")
list(APPEND core_sources "${CMAKE_CURRENT_BINARY_DIR}/builtin_files.c")
add_library(cproto_core STATIC EXCLUDE_FROM_ALL ${core_sources})
target_link_libraries(cproto_core PUBLIC cproto_settings)
set_target_properties(cproto_core PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)

# What only the command line uses. All but main() is a library, for the tests.
cproto_sources(tool_sources json edit lint breaking migrate format project languages generate lsp
               cli)
list(APPEND tool_sources config_files.c)
add_library(cproto_tools STATIC EXCLUDE_FROM_ALL ${tool_sources})
target_link_libraries(cproto_tools PUBLIC cproto_core)

# As a subproject, only what the parent uses or installs is built.
if(NOT cproto_is_top_level AND NOT CPROTO_INSTALL)
  set(if_used EXCLUDE_FROM_ALL)
else()
  set(if_used "")
endif()

add_executable(cproto ${if_used} main.c)
add_executable(cproto::cproto ALIAS cproto)
set_target_properties(cproto PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_link_options(cproto PRIVATE ${cproto_lto_flag} ${cproto_drop_flag} ${cproto_static_flag}
                                   ${cproto_program_options})
if(cproto_lto_flag)
  # With objects of its own, so that the libraries hold machine code and the tests link quickly.
  target_sources(cproto PRIVATE ${core_sources} ${tool_sources})
  target_compile_options(cproto PRIVATE ${cproto_lto_flag} ${cproto_fixed_flag})
  target_link_libraries(cproto PRIVATE cproto_settings)
else()
  target_link_libraries(cproto PRIVATE cproto_tools)
endif()

include(packaging/cproto-generate.cmake)
if(CPROTO_LIBRARIES)
  include(packaging/libraries.cmake)
endif()
if(CPROTO_INSTALL)
  include(packaging/install.cmake)
endif()
if(CPROTO_INSTALL AND cproto_is_top_level)
  include(packaging/packages.cmake)
endif()
