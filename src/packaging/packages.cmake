# What `cpack` makes: a .tar.gz, and a .deb where Debian's tools are installed.
find_program(CPROTO_SHLIBDEPS dpkg-shlibdeps)
mark_as_advanced(CPROTO_SHLIBDEPS)
set(CPACK_GENERATOR TGZ)
if(CPROTO_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_FILE_NAME "cproto-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "fast Protocol Buffers compiler that stands in for protoc")
set(CPACK_PACKAGE_DESCRIPTION
    "cproto compiles .proto files with protoc's flags and results, and runs its
plugins. It is unrelated to the C prototype generator in the package cproto.")
set(CPACK_PACKAGE_VENDOR "The cproto authors")
set(CPACK_PACKAGE_CONTACT "The cproto authors" CACHE STRING "The maintainer of the .deb")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/debian-layout.cmake")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")

# Debian's package "cproto" is another program, with the same /usr/bin/cproto.
set(CPACK_DEBIAN_PACKAGE_NAME cproto-protobuf)
set(CPACK_DEBIAN_PACKAGE_CONFLICTS cproto)
if(CPROTO_PROTOC_LINK)
  string(APPEND CPACK_DEBIAN_PACKAGE_CONFLICTS ", protobuf-compiler")
else()
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS protobuf-compiler)
endif()
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ${CPROTO_LIBRARIES})
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
if(CPROTO_LIBRARIES OR NOT cproto_static_flag)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()

include(CPack)
