// Skipped values are held to the same grammar as the others.
#include "json/skip.h"

static bool skip(JsonSkipper *s, unsigned depth);

// With `stops_at_type`, the rest of the object is left unread.
static bool skip_object(JsonSkipper *s, unsigned depth, bool stops_at_type) {
  JsonLexer *lexer = s->lexer;
  uint32_t start = lexer->span.start;
  JsonStep step = json_step(lexer, JSON_CLOSE_OBJECT, true);
  for (; step == JSON_STEP_ITEM; step = json_step(lexer, JSON_CLOSE_OBJECT, false)) {
    bool is_type = str_is(json_token_text(lexer, s->spill), "@type");
    if (!json_take_key(lexer))
      return false;
    if (is_type)
      int_map_add(s->spill->arena, &s->types, start, lexer->text.data + lexer->span.start);
    if (is_type && stops_at_type)
      return true;
    if (!skip(s, depth + 1))
      return false;
  }
  return step == JSON_STEP_DONE;
}

static bool skip(JsonSkipper *s, unsigned depth) {
  JsonLexer *lexer = s->lexer;
  if (depth > DEEPEST_SKIPPED_JSON)
    return report_failure(lexer->reporter, lexer->span,
                          "this value is nested too deeply; the limit is %d levels",
                          DEEPEST_SKIPPED_JSON);
  if (lexer->token == JSON_OPEN_OBJECT)
    return skip_object(s, depth, false);
  if (lexer->token == JSON_OPEN_ARRAY) {
    JsonStep step = json_step(lexer, JSON_CLOSE_ARRAY, true);
    while (step == JSON_STEP_ITEM && skip(s, depth + 1))
      step = json_step(lexer, JSON_CLOSE_ARRAY, false);
    return step == JSON_STEP_DONE;
  }
  if (lexer->token < JSON_STRING || lexer->token > JSON_NULL)
    return json_expected(lexer, "a value");
  json_next(lexer);
  return true;
}

bool json_skip_value(JsonSkipper *skipper) {
  return skip(skipper, 1);
}

bool json_find_type(JsonSkipper *skipper, uint32_t *offset) {
  JsonLexer here = *skipper->lexer;
  if (here.span.start >= skipper->searched_to) {
    if (!skip_object(skipper, 1, true))
      return false;
    skipper->searched_to = skipper->lexer->span.start;
    *skipper->lexer = here;
  }
  const char *found = int_map_get(&skipper->types, here.span.start);
  *offset = found ? (uint32_t)(found - here.text.data) : NO_OFFSET;
  return true;
}
