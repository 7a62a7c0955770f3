// JSON values that are numbers on the wire: integers, floats, bools and enums.
#pragma once

#include "json/lexer.h"
#include "json/names.h"

typedef struct JsonScalars {
  JsonLexer *lexer;
  JsonNames *names;
  Buffer *spill;
  bool ignores_unknown;
} JsonScalars;

typedef enum JsonScalarResult {
  JSON_SCALAR_FAILED,
  JSON_SCALAR_READ,
  JSON_SCALAR_IGNORED, // An unknown enum value.
} JsonScalarResult;

// These read the token as the wire carries it, and do not move past it.
JsonScalarResult json_read_scalar(const JsonScalars *scalars, const Field *field, uint64_t *wire);
bool json_read_number_key(const JsonScalars *scalars, const Field *key, uint64_t *wire);

// These take canonical bits. A map's key is in quotes whatever its type.
void json_append_scalar(Buffer *out, const Field *field, uint64_t wire, bool prints_enum_numbers);
void json_append_quoted_integer(Buffer *out, FieldType type, uint64_t wire);
