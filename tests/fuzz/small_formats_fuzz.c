// Fuzzes the readers of @files, plugins' responses, archives and entries of the cache.
#include "fuzz.h"
#include "small_formats.h"

static Finding check(Arena *arena, Str input) {
  return (Finding){.fault = check_small_formats(arena, input)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check, data, size);
}
