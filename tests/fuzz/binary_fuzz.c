// Fuzzes the reader of bytes, with both writers. Any JSON that comes out must read back, and
// rewriting the bytes must not change what they mean.
#include "fuzz.h"
#include "sample.h"
#include "value/rewrite.h"

static Finding check_binary(Arena *arena, Str bytes) {
  bool is_wire_format =
      text_write(&(Buffer){.arena = arena}, NULL, bytes, &(Reporter){.arena = arena});
  Str text = sample_write_text(arena, bytes);
  if (!text.data)
    return (Finding){0};
  if (!is_wire_format)
    return (Finding){.fault = "the bytes are accepted with a schema, but not without"};

  // At the deepest level, the value that a map's entry gains is one too deep to print.
  Str rewritten = binary_rewrite(arena, sample_message(), bytes, (RewriteRules){0});
  Str same_text = sample_write_text(arena, rewritten);
  if (same_text.data ? !str_equal(same_text, text) : bytes.size < WIRE_DEEPEST_NESTING)
    return (Finding){.fault = "the rewritten bytes mean something else"};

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
