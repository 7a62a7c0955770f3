// A message's JSON as a tree.
//
// Clients leave out whatever they like, so every function here takes NULL for a missing value:
//
//   Str uri = json_string(json_get(params, "textDocument.uri"));
#pragma once

#include "json/lexer.h"

enum { DEEPEST_MESSAGE_JSON = 200 };

typedef struct Json Json;
struct Json {
  JsonToken kind; // Its first token.
  Str key;        // If it is a member of an object.
  Str text;       // A string's contents; any other value as it is written.
  Json *first;    // Of an array's items, or an object's members.
  Json *next;
};

// The tree lives in the reporter's arena. Returns NULL after reporting an error.
//
// An editor's buffer may hold a stray byte or half of a surrogate pair. Each becomes U+FFFD, since
// refusing the message would leave us with another text than the editor has.
const Json *json_parse_tree(Str text, Reporter *reporter);

// Follows keys that are parted by dots. A JSON null counts as missing.
const Json *json_get(const Json *object, const char *path);

static inline bool json_is(const Json *value, JsonToken kind) {
  return value && value->kind == kind;
}

// The data is NULL if it is not a string.
static inline Str json_string(const Json *value) {
  return json_is(value, JSON_STRING) ? value->text : (Str){0};
}

// The first item; NULL if it is not an array.
static inline const Json *json_items(const Json *value) {
  return json_is(value, JSON_OPEN_ARRAY) ? value->first : NULL;
}

// Returns false if it is not a whole number of 64 bits.
bool json_integer(const Json *value, int64_t *number);
