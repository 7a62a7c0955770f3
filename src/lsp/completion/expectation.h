// Expectation: what may be written at the cursor. The trail gives the shape of the statement, and
// the model what the names in it mean.
#pragma once

#include "lsp/completion/trail.h"
#include "model/model.h"
#include "schema/lookup/scope.h"

// Where a keyword may stand.
typedef enum KeywordPlace {
  // At the start of a statement:
  IN_FILE = 1 << 0,
  IN_MESSAGE = 1 << 1,
  IN_ONEOF = 1 << 2,
  IN_EXTEND = 1 << 3,
  IN_ENUM = 1 << 4,
  IN_SERVICE = 1 << 5,
  IN_METHOD = 1 << 6,
  // Within one:
  AFTER_IMPORT = 1 << 7,
  AFTER_LABEL = 1 << 8,
  AFTER_VISIBILITY = 1 << 9,
  BEFORE_METHOD_TYPE = 1 << 10,
  AFTER_REQUEST = 1 << 11,
  AFTER_RANGE_START = 1 << 12,
  AT_RANGE_END = 1 << 13,
  IN_FIELD_OPTIONS = 1 << 14,
  AT_BOOLEAN = 1 << 15,
} KeywordPlace;

typedef enum Expected {
  EXPECTS_NO_NAME,
  EXPECTS_TYPE,
  EXPECTS_MAP_KEY,
  EXPECTS_MESSAGE,
  EXPECTS_NUMBER, // For a new member of `scope`, or for an extension of `message`.
  EXPECTS_IMPORT_PATH,
  EXPECTS_SYNTAX,
  EXPECTS_EDITION,
  EXPECTS_FIELD,     // Of `message`; or one of its extensions, with the brackets.
  EXPECTS_EXTENSION, // Of `message`, after the opening bracket.
  EXPECTS_ENUM_VALUE,
} Expected;

typedef struct Expectation {
  Expected expected;
  unsigned keywords;     // KeywordPlaces.
  Span typed;            // What a completion must fit.
  uint32_t replaced_end; // It replaces that, and the rest of a string.
  bool is_in_string, is_in_literal;

  VisibleFiles *visible;
  const Element
      *scope; // The innermost message, enum or service that the model has; or the package.
  const Message *message;
  const Enum *enumeration;
  ElementKind target; // What an option is set on.
} Expectation;

// The schema must hold descriptor.proto.
Expectation expectation_at(Arena *arena, const Schema *schema, const File *model, uint32_t cursor);
