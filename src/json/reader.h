// Reads a whole file of protobuf's canonical JSON.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"

typedef struct JsonInput {
  const Schema *schema; // Has the extensions, and the types that an Any may hold.
  const Message *message;
  bool ignores_unknown; // Fields, and values of enums.
} JsonInput;

// Encodes the text of `reporter->source`, skipping a byte order mark. The bytes are in the
// reporter's arena, and would pass binary_check.h. Stops at the first error.
bool json_read(const JsonInput *input, Reporter *reporter, Str *bytes);
