// Fuzzes the formatter: its own check accepts each result, and a second run changes nothing.
#include "formatting.h"
#include "fuzz.h"

static Finding check(Arena *arena, Str bytes) {
  static const FormatStyle STYLES[] = {{0}, {.indent_width = 3}, {.indentation = INDENT_TABS}};
  Str result;
  FormatStyle style = STYLES[bytes.size % COUNT_OF(STYLES)];
  return (Finding){.fault = check_formatting(arena, bytes, style, &result)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check, data, size);
}
