// Fuzzes the JSON reader. What it encodes must be valid, and survive a round trip unchanged.
#include "fuzz.h"
#include "sample.h"

static Finding check_json(Arena *arena, Str text) {
  Reporter *reporter = sample_reporter(arena, text);
  Str bytes;
  if (sample_read_json(reporter, text.size % 3 == 0, &bytes) != !reporter->error_count)
    return (Finding){.fault = "the verdict and the errors disagree"};
  if (reporter->error_count)
    return (Finding){0};
  if (!binary_check_encoded(sample_message(), bytes, reporter))
    return (Finding){.fault = "the bytes are not a valid message"};
  Str json = sample_write_json(arena, bytes, text.size);
  Str again;
  if (!sample_read_json(sample_reporter(arena, json), false, &again) || !str_equal(again, bytes))
    return (Finding){.fault = "the bytes change on the way through JSON"};
  return (Finding){0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_json, data, size);
}
