// Passing over JSON values: those of unknown fields, and whatever comes before an Any's "@type".
#pragma once

#include "base/map.h"
#include "json/lexer.h"

enum { DEEPEST_SKIPPED_JSON = 1000 };

// Start one with `lexer` and `spill`.
typedef struct JsonSkipper {
  JsonLexer *lexer;
  Buffer *spill;
  // From the offset of each object passed over to the value of its "@type". So Anys
  // inside one another cost one search between them.
  IntMap types;
  uint32_t searched_to;
  VECTOR(uint32_t) open; // The offsets of the brackets around the token.
} JsonSkipper;

bool json_skip_value(JsonSkipper *skipper);

// Finds where the value of "@type" is in the object that starts here: NO_OFFSET if it has none.
// The lexer stays where it is. Returns false, with a report, if the object is malformed.
bool json_find_type(JsonSkipper *skipper, uint32_t *offset);
