# For cproto_generate(): writes DEPFILE, which says that OUTPUT depends on all that INPUTS import.
# --dependency_out alone will not do: like protoc's, it takes one input and escapes nothing.
cmake_minimum_required(VERSION 3.20)

set(paths "")
foreach(input IN LISTS INPUTS)
  # The real call has shown the warnings already.
  execute_process(COMMAND "${PROGRAM}" ${ROOTS} --experimental_editions -o /dev/null
                          --dependency_out=/dev/stdout "${input}"
                  OUTPUT_VARIABLE rule ERROR_VARIABLE errors RESULT_VARIABLE failure)
  if(failure)
    message(FATAL_ERROR "cproto cannot list the imports of ${input}: ${errors}")
  endif()
  string(REGEX REPLACE "^/dev/null: " "" rule "${rule}")
  string(REPLACE "\\\n " ";" rule "${rule}")
  list(APPEND paths ${rule})
endforeach()
list(REMOVE_DUPLICATES paths)

list(PREPEND paths "${OUTPUT}:")
list(TRANSFORM paths REPLACE "([ #])" "\\\\\\1")
list(TRANSFORM paths REPLACE "\\$" "$$")
list(JOIN paths " \\\n " rule)
file(WRITE "${DEPFILE}" "${rule}\n")
