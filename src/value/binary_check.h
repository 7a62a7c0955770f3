// Checks untrusted bytes as a whole message, so that the writers need not stop halfway.
#pragma once

#include "value/field_path.h"

// The most bytes that a message, or its text, may have. It is protobuf's own limit.
enum { MESSAGE_SIZE_LIMIT = INT32_MAX };

// Start one with its first three members.
typedef struct BinaryCheck {
  Reporter *reporter;
  FieldPath *path;    // Receives the way to a fault.
  const char *origin; // Where the offsets in errors count from; NULL to give none.
  bool met_required;  // Some message in it has required fields.
} BinaryCheck;

// Accepts what protoc's parser does. `message` may be NULL, and lies `depth` levels down.
bool binary_check_nested(BinaryCheck *check, const Message *message, Str bytes, unsigned depth);

// Checks input as it was given. A missing required field is a warning.
bool binary_check_input(const Message *message, Str bytes, Reporter *reporter);

// Checks what was encoded from text, which allows deeper nesting and bad UTF-8.
bool binary_check_encoded(const Message *message, Str bytes, Reporter *reporter);

// Returns false.
bool report_too_deep(Reporter *reporter, Span span);
