# Writes OUTPUT, a C file that holds every .proto file under FOLDER in the table NAME_FILES. See
# builtin.h.
file(GLOB_RECURSE names RELATIVE "${FOLDER}" "${FOLDER}/*.proto")
list(SORT names)

set(code "#include \"base/scan.h\"\n#include \"source/builtin.h\"\n\n")
set(index 0)
foreach(name IN LISTS names)
  file(READ "${FOLDER}/${name}" hex HEX)
  string(LENGTH "${hex}" digits)
  math(EXPR size "${digits} / 2")
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND code "static const char TEXT_${index}[${size} + SCAN_PADDING] = {${bytes}};\n")
  string(APPEND table "    {STR_INIT(\"${name}\"), {TEXT_${index}, ${size}}},\n")
  math(EXPR index "${index} + 1")
endforeach()

file(WRITE "${OUTPUT}" "${code}\nconst BuiltinFile ${NAME}_FILES[] = {\n${table}};\n"
                       "const size_t ${NAME}_FILE_COUNT = COUNT_OF(${NAME}_FILES);\n")
