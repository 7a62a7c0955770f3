# Run by cpack on the staged files. Moves those that Debian keeps in places of its own.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")
function(move from to)
  if(EXISTS "${share}/${from}")
    file(RENAME "${share}/${from}" "${share}/${to}")
  endif()
endfunction()

move(zsh/site-functions zsh/vendor-completions)
move(doc/cproto/LICENSE doc/cproto/copyright)
move(doc/cproto doc/${CPACK_DEBIAN_PACKAGE_NAME})
