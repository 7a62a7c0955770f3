// Fuzzes the reader of the text format. What it encodes must survive being printed and read again.
#include "fuzz.h"
#include "sample.h"

static Finding check_text(Arena *arena, Str text) {
  Reporter *reporter = sample_reporter(arena, text);
  Str bytes;
  if (sample_read_text(reporter, text.size % 2, &bytes) != !reporter->error_count)
    return (Finding){.fault = "the verdict and the errors disagree"};
  // Text may nest more deeply than bytes may, and hold bad UTF-8.
  Str printed = reporter->error_count ? (Str){0} : sample_write_text(arena, bytes);
  if (printed.data && (!sample_read_text(sample_reporter(arena, printed), false, &bytes) ||
                       !str_equal(sample_write_text(arena, bytes), printed)))
    return (Finding){.fault = "the printed text does not read back"};
  return (Finding){0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_text, data, size);
}
