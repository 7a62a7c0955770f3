// JSON strings as values: of string and bytes fields, and of the types in json/strings.h.
#pragma once

#include "value/builder.h"
#include "json/lexer.h"
#include "json/names.h"

typedef struct JsonStringReader {
  JsonLexer *lexer;
  Builder *builder;
  Buffer *spill;
  Buffer decoded;
} JsonStringReader;

// Adds the token to the open message as a value of `field`, and moves past it.
bool json_read_string(JsonStringReader *r, const Field *field);

// Fills the open message, a Timestamp, Duration or FieldMask, from the token, and moves past it.
bool json_read_string_form(JsonStringReader *r, const Message *message, JsonForm form);
