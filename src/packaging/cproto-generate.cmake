# cproto_generate() compiles .proto files during the build, and again when they or their imports
# change. docs/build-systems.md describes the arguments.
#
#   cproto_generate(TARGET name PROTOS file... [IMPORT_DIRS folder...] [FLAGS flag...]
#                   [OUT_VAR variable]
#                   DESCRIPTOR_SET file |
#                   LANGUAGE name [PLUGIN file-or-target] [OPTIONS option...] [OUT_DIR folder]
#                                 [EXTENSIONS suffix...])
cmake_policy(PUSH)
cmake_policy(VERSION 3.16...3.25)

# Adds one call of cproto. It reads `roots`, `flags` and `tools` from cproto_generate().
function(_cproto_add_call outputs inputs)
  set(program "$<TARGET_FILE:cproto::cproto>")
  if(CPROTO_HOST_PROGRAM)
    set(program "${CPROTO_HOST_PROGRAM}")
  endif()
  list(GET outputs 0 output)
  get_filename_component(folder "${output}" DIRECTORY)
  file(RELATIVE_PATH shown "${CMAKE_CURRENT_BINARY_DIR}" "${output}")
  string(MD5 key "${output}")
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/cproto-${key}.d")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}" ${arg_OUT_DIR}
    COMMAND "${program}" ${roots} ${flags} ${inputs}
    COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=${program}" "-DROOTS=${roots}" "-DINPUTS=${inputs}"
            "-DOUTPUT=${output}" "-DDEPFILE=${depfile}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/cproto-depfile.cmake"
    ${ARGN}
    DEPENDS ${inputs} "${program}" ${tools}
    DEPFILE "${depfile}"
    COMMENT "Running cproto for ${shown}"
    VERBATIM)
endfunction()

# Sets `result` to the import name of `proto`, less its ".proto".
function(_cproto_stem result proto)
  foreach(folder IN LISTS arg_IMPORT_DIRS)
    file(RELATIVE_PATH name "${folder}" "${proto}")
    if(NOT name MATCHES "^\\.\\./")
      string(REGEX REPLACE "\\.proto$" "" name "${name}")
      set(${result} "${name}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "cproto_generate: ${proto} is under none of the IMPORT_DIRS")
endfunction()

function(_cproto_make_absolute list base)
  set(paths "")
  foreach(path IN LISTS ${list})
    get_filename_component(path "${path}" ABSOLUTE BASE_DIR "${base}")
    list(APPEND paths "${path}")
  endforeach()
  set(${list} "${paths}" PARENT_SCOPE)
endfunction()

# Adds the calls for a LANGUAGE, and sets `outputs`.
function(_cproto_add_generator)
  list(APPEND flags "--${arg_LANGUAGE}_out=${arg_OUT_DIR}")
  foreach(option IN LISTS arg_OPTIONS)
    list(APPEND flags "--${arg_LANGUAGE}_opt=${option}")
  endforeach()
  if(TARGET "${arg_PLUGIN}")
    set(tools "$<TARGET_FILE:${arg_PLUGIN}>")
  elseif(arg_PLUGIN)
    get_filename_component(tools "${arg_PLUGIN}" ABSOLUTE)
  endif()
  if(tools)
    list(APPEND flags "--plugin=protoc-gen-${arg_LANGUAGE}=${tools}")
  endif()
  if(arg_LANGUAGE STREQUAL "cpp" AND NOT arg_EXTENSIONS)
    set(arg_EXTENSIONS .pb.h .pb.cc)
  endif()

  if(arg_EXTENSIONS)
    foreach(proto IN LISTS arg_PROTOS)
      _cproto_stem(stem "${proto}")
      list(TRANSFORM arg_EXTENSIONS PREPEND "${arg_OUT_DIR}/${stem}" OUTPUT_VARIABLE files)
      _cproto_add_call("${files}" "${proto}")
      list(APPEND outputs ${files})
    endforeach()
  else() # Only the generator knows its files' names, so a stamp stands for them.
    string(MD5 key "${arg_PROTOS} ${flags}")
    string(SUBSTRING "${key}" 0 8 key)
    set(outputs "${CMAKE_CURRENT_BINARY_DIR}/${arg_TARGET}-${arg_LANGUAGE}-${key}.stamp")
    _cproto_add_call("${outputs}" "${arg_PROTOS}" COMMAND "${CMAKE_COMMAND}" -E touch "${outputs}")
  endif()
  set(outputs "${outputs}" PARENT_SCOPE)
endfunction()

function(cproto_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "TARGET;OUT_VAR;DESCRIPTOR_SET;LANGUAGE;PLUGIN;OUT_DIR"
                        "PROTOS;IMPORT_DIRS;FLAGS;OPTIONS;EXTENSIONS")
  if(CMAKE_VERSION VERSION_LESS 3.20)
    message(FATAL_ERROR "cproto_generate: CMake 3.20 or later is needed, for depfiles")
  elseif(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "cproto_generate: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  elseif(NOT arg_TARGET OR NOT arg_PROTOS)
    message(FATAL_ERROR "cproto_generate: TARGET and PROTOS are needed")
  elseif((arg_DESCRIPTOR_SET AND arg_LANGUAGE) OR NOT (arg_DESCRIPTOR_SET OR arg_LANGUAGE))
    message(FATAL_ERROR "cproto_generate: give either DESCRIPTOR_SET or LANGUAGE")
  endif()
  foreach(folder arg_IMPORT_DIRS arg_OUT_DIR)
    if(NOT ${folder})
      set(${folder} .)
    endif()
  endforeach()
  _cproto_make_absolute(arg_PROTOS "${CMAKE_CURRENT_SOURCE_DIR}")
  _cproto_make_absolute(arg_IMPORT_DIRS "${CMAKE_CURRENT_SOURCE_DIR}")
  _cproto_make_absolute(arg_OUT_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  _cproto_make_absolute(arg_DESCRIPTOR_SET "${CMAKE_CURRENT_BINARY_DIR}")

  list(TRANSFORM arg_IMPORT_DIRS PREPEND -I OUTPUT_VARIABLE roots)
  set(flags "${arg_FLAGS}")
  set(tools "")
  set(outputs "${arg_DESCRIPTOR_SET}")
  if(arg_LANGUAGE)
    _cproto_add_generator()
  else()
    list(APPEND flags "--descriptor_set_out=${outputs}")
    _cproto_add_call("${outputs}" "${arg_PROTOS}")
  endif()

  if(NOT TARGET ${arg_TARGET})
    add_custom_target(${arg_TARGET} ALL)
  endif()
  target_sources(${arg_TARGET} PRIVATE ${outputs})
  get_target_property(type ${arg_TARGET} TYPE)
  if(arg_LANGUAGE AND NOT type MATCHES "^(UTILITY|INTERFACE_LIBRARY)$")
    target_include_directories(${arg_TARGET} PUBLIC "$<BUILD_INTERFACE:${arg_OUT_DIR}>")
  endif()
  if(arg_OUT_VAR)
    set(${arg_OUT_VAR} "${outputs}" PARENT_SCOPE)
  endif()
endfunction()

cmake_policy(POP)
