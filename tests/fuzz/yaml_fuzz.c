// Fuzzes the YAML reader, and the reading of a buf module's settings from what it accepts.
#include "fuzz.h"
#include "yaml_reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_yaml, data, size);
}
