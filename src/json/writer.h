// A message's bytes in protobuf's canonical JSON.
#pragma once

#include "base/buffer.h"
#include "diag/diagnostic.h"
#include "model/model.h"

typedef struct JsonOutput {
  const Schema *schema; // Has the types that an Any may hold.
  const Message *message;
  bool prints_defaults; // Of fields without presence.
  bool uses_original_names;
  bool prints_enum_numbers;
  bool is_indented;
  bool expects_unknown; // Unknown fields are left out with no warning.
} JsonOutput;

// Appends one line, or several if indented. The bytes must have passed binary_check.h. A value that
// JSON cannot spell is an error, which leaves a part in `out`; unknown fields draw a warning.
bool json_write(Buffer *out, const JsonOutput *output, Str bytes, Reporter *reporter);
