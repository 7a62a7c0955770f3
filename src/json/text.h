// JSON's spellings of bytes and numbers. These know no schema. For strings, see base/json_string.h.
#pragma once

#include "base/buffer.h"

// Appends standard base64, padded, without quotes.
void json_append_base64(Buffer *out, Str bytes);

// Takes either alphabet, with or without padding.
bool json_decode_base64(Buffer *out, Str text);

// Appends a finite value with the fewest digits that read back as the same double, or float.
void json_append_floating(Buffer *out, double value, bool is_float);

// The size of the JSON number that starts `text`, or 0 if none does.
size_t json_number_size(Str text);

typedef enum JsonInteger {
  JSON_INTEGER_EXACT,
  JSON_INTEGER_FRACTIONAL,
  JSON_INTEGER_HUGE
} JsonInteger;

// Reads a JSON number that has no sign. 1.0 and 1e3 are integers too.
JsonInteger json_parse_integer(Str text, uint64_t *value);
