// Fuzzes the compiler with what --descriptor_set_in reads.
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_descriptor_set, data, size);
}
