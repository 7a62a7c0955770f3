// Fuzzes the reader of .editorconfig files, and the matching of their patterns.
#include "formatting.h"
#include "fuzz.h"

static Finding check(Arena *arena, Str bytes) {
  return (Finding){.fault = check_editorconfig(arena, bytes)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check, data, size);
}
