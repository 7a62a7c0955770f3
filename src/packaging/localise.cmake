# Merges the objects in ARCHIVE into one whose only global symbols are cproto_*, so that our inner
# names cannot clash with a program's. If LINKER, OBJCOPY or AR cannot, the archive stays as it is.
get_filename_component(folder "${ARCHIVE}" DIRECTORY)
set(object "${folder}/libcproto.o")
set(merged "${ARCHIVE}.merged")

macro(step)
  if(NOT failure)
    execute_process(COMMAND ${ARGN} RESULT_VARIABLE failure ERROR_VARIABLE errors)
  endif()
endmacro()

file(REMOVE "${merged}")
if(IS_MACH_O)
  # Apple's linker makes hidden symbols local by itself.
  step("${LINKER}" -r -all_load "${ARCHIVE}" -o "${object}")
else()
  step("${LINKER}" -r --whole-archive "${ARCHIVE}" -o "${object}")
  # A linker may drop a section group for another of its name, which a local symbol cannot refer to.
  step("${OBJCOPY}" --wildcard --keep-global-symbol=cproto_* --remove-section=.group "${object}")
endif()
step("${AR}" rcs "${merged}" "${object}")
if(failure)
  message(WARNING "libcproto.a works, but its inner names stay global, since ld, objcopy or ar "
                  "failed: ${failure}\n${errors}")
else()
  file(RENAME "${merged}" "${ARCHIVE}")
endif()
file(REMOVE "${object}" "${merged}")
