// Fuzzes the reader of bytes, with both writers. Any JSON that comes out must read back.
#include "fuzz.h"
#include "sample.h"

static Finding check_binary(Arena *arena, Str bytes) {
  bool is_wire_format =
      text_write(&(Buffer){.arena = arena}, NULL, bytes, &(Reporter){.arena = arena});
  if (!sample_write_text(arena, bytes).data)
    return (Finding){0};
  if (!is_wire_format)
    return (Finding){.fault = "the bytes are accepted with a schema, but not without"};
  Str json = sample_write_json(arena, bytes, bytes.size);
  Str again;
  if (json.data && (!sample_read_json(sample_reporter(arena, json), false, &again) ||
                    !str_equal(sample_write_json(arena, again, bytes.size), json)))
    return (Finding){.fault = "the JSON does not read back"};
  return (Finding){0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  return fuzz_check(check_binary, data, size);
}
