// The tokens of JSON, as RFC 8259 has them. It holds one at a time.
#pragma once

#include "base/buffer.h"
#include "diag/diagnostic.h"

// Punctuation is its own character.
typedef enum JsonToken {
  JSON_END,
  JSON_STRING,
  JSON_NUMBER,
  JSON_TRUE,
  JSON_FALSE,
  JSON_NULL,
  JSON_INVALID, // Reported only when json_expected() meets it.
  JSON_OPEN_OBJECT = '{',
  JSON_CLOSE_OBJECT = '}',
  JSON_OPEN_ARRAY = '[',
  JSON_CLOSE_ARRAY = ']',
  JSON_COLON = ':',
  JSON_COMMA = ',',
} JsonToken;

// A copy is a bookmark: assign it back to return there.
typedef struct JsonLexer {
  Str text; // Padded for scanning.
  Reporter *reporter;
  JsonToken token;
  Span span;
  bool has_escapes;  // Of a string.
  const char *fault; // Of an invalid token, if there is more to say than what was found.
} JsonLexer;

// Reads the first token at or after `offset`.
void json_seek(JsonLexer *lexer, uint32_t offset);

static inline void json_next(JsonLexer *lexer) {
  json_seek(lexer, lexer->span.end);
}

// Moves past the token if it is the one asked for.
static inline bool json_take(JsonLexer *lexer, JsonToken token) {
  if (lexer->token != token)
    return false;
  json_next(lexer);
  return true;
}

// A string's contents, or any other token as it is. The result lies in the text if it can, and
// otherwise in `spill`, which is emptied first.
Str json_token_text(const JsonLexer *lexer, Buffer *spill);

// Reports "expected WHAT, but found ...". Returns false.
bool json_expected(const JsonLexer *lexer, const char *what) COLD;

typedef enum JsonStep { JSON_STEP_ITEM, JSON_STEP_DONE, JSON_STEP_FAILED } JsonStep;

// Moves from the opening bracket (with `is_first`), or from the end of an item, to the next item
// or past `closer`. An object's item starts at its key, which is then known to be a string.
JsonStep json_step(JsonLexer *lexer, JsonToken closer, bool is_first);

// Moves from a key, past the colon, to the value.
bool json_take_key(JsonLexer *lexer);
