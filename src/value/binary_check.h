// Checks untrusted bytes as a whole message, so that the writers need not stop halfway.
#pragma once

#include "value/field_path.h"
#include "wire/wire.h"

// The most bytes that a message, or its text, may have. It is protobuf's own limit.
enum { MESSAGE_SIZE_LIMIT = INT32_MAX };

// Checks input as it was given. `message` may be NULL. Returns the error that it has reported, or
// NULL. A missing required field is a warning.
Diagnostic *binary_find_fault(const Message *message, Str bytes, WireRules rules,
                              Reporter *reporter);

// The same, accepting just what protoc's parser does.
static inline bool binary_check_input(const Message *message, Str bytes, Reporter *reporter) {
  return !binary_find_fault(message, bytes, WIRE_AS_PROTOC, reporter);
}

// Checks the contents of an Any, which lie `depth` levels down, by WIRE_STRICT. The way to a fault
// is added to `path`.
bool binary_check_nested(const Message *message, Str bytes, unsigned depth, FieldPath *path,
                         Reporter *reporter);

// Checks what was encoded from text, which allows deeper nesting and bad UTF-8.
bool binary_check_encoded(const Message *message, Str bytes, Reporter *reporter);

Diagnostic *report_too_deep(Reporter *reporter, Span span);
