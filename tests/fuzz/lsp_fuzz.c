// Fuzzes the language server's reader of messages: the frames, the JSON in them, and its ranges.
#include "fuzz.h"
#include "lsp_reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_lsp_reading, data, size);
}
