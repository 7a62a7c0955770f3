# What `cmake --install` puts in place. No file names the prefix, so the tree can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(packaging "${CMAKE_CURRENT_LIST_DIR}")
set(made "${CMAKE_CURRENT_BINARY_DIR}/packaging")

install(TARGETS cproto EXPORT cproto)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" "${PROJECT_SOURCE_DIR}/README.md"
        DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/cproto" OPTIONAL)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/cproto")

if(CPROTO_PROTOC_LINK AND WIN32) # There, making a link takes a privilege.
  install(PROGRAMS $<TARGET_FILE:cproto> TYPE BIN RENAME protoc.exe)
elseif(CPROTO_PROTOC_LINK)
  file(MAKE_DIRECTORY "${made}")
  file(CREATE_LINK cproto "${made}/protoc" SYMBOLIC)
  install(FILES "${made}/protoc" TYPE BIN)
endif()

if(CPROTO_LIBRARIES)
  install(TARGETS cproto_static cproto_shared EXPORT cproto
          INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/include/cproto" TYPE INCLUDE)

  # By hand, since GNUInstallDirs's full paths treat some prefixes specially.
  get_filename_component(libdir "${CMAKE_INSTALL_LIBDIR}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
  foreach(folder BINDIR INCLUDEDIR)
    get_filename_component(full "${CMAKE_INSTALL_${folder}}" ABSOLUTE
                           BASE_DIR "${CMAKE_INSTALL_PREFIX}")
    file(RELATIVE_PATH ${folder}_FROM_PC "${libdir}/pkgconfig" "${full}")
  endforeach()
  configure_file("${packaging}/cproto.pc.in" "${made}/cproto.pc" @ONLY)
  install(FILES "${made}/cproto.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/cproto")
write_basic_package_version_file("${made}/cproto-config-version.cmake"
                                 COMPATIBILITY SameMajorVersion)
install(EXPORT cproto NAMESPACE cproto:: FILE cproto-targets.cmake DESTINATION "${package_folder}")
install(FILES "${packaging}/cproto-config.cmake" "${made}/cproto-config-version.cmake"
              "${packaging}/cproto-generate.cmake" "${packaging}/cproto-depfile.cmake"
        DESTINATION "${package_folder}")

# The man page and the completions are made from the program's --help, so it has to be run.
if(CPROTO_HOST_PROGRAM)
  set(runnable "${CPROTO_HOST_PROGRAM}")
elseif(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  set(runnable ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:cproto>)
else()
  message(STATUS "The man page and the completions are left out; set CPROTO_HOST_PROGRAM for them")
  return()
endif()

set(manuals "${made}/cproto.1" "${made}/cproto.bash" "${made}/cproto.zsh")
add_custom_command(
  OUTPUT ${manuals}
  COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=${runnable}" "-DVERSION=${PROJECT_VERSION}"
          "-DFOLDER=${made}" -P "${packaging}/manuals.cmake"
  DEPENDS cproto "${packaging}/manuals.cmake" "${packaging}/cproto.1.in"
          "${packaging}/cproto.bash.in" "${packaging}/cproto.zsh.in"
  COMMENT "Making the man page and the completions"
  VERBATIM)
add_custom_target(cproto_manuals ALL DEPENDS ${manuals})
install(FILES "${made}/cproto.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${made}/cproto.bash" RENAME cproto
        DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions")
install(FILES "${made}/cproto.zsh" RENAME _cproto
        DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/zsh/site-functions")
