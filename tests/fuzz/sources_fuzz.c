// Fuzzes the compiler with .proto files, several in one input.
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_sources, data, size);
}
