// Skipped values are held to the same grammar as the others. Nothing recurses: a stack holds the
// offsets of the open brackets.
#include "json/skip.h"

static bool is_scalar(JsonToken token) {
  return token == JSON_STRING || token == JSON_NUMBER || token == JSON_TRUE ||
         token == JSON_FALSE || token == JSON_NULL;
}

static uint32_t innermost(const JsonSkipper *s) {
  return s->open.items[s->open.count - 1];
}

static bool is_in_object(const JsonSkipper *s) {
  return s->lexer->text.data[innermost(s)] == JSON_OPEN_OBJECT;
}

// Passes a scalar or an opening bracket, then any brackets that close, and stops at the next item.
// JSON_STEP_DONE means that none is open any more.
static JsonStep pass_to_next_item(JsonSkipper *s) {
  JsonLexer *lexer = s->lexer;
  bool is_first = lexer->token == JSON_OPEN_OBJECT || lexer->token == JSON_OPEN_ARRAY;
  if (is_first) {
    VECTOR_PUSH(s->spill->arena, &s->open, lexer->span.start);
  } else if (is_scalar(lexer->token)) {
    json_next(lexer);
  } else {
    json_expected(lexer, "a value");
    return JSON_STEP_FAILED;
  }

  for (; s->open.count; s->open.count--) {
    JsonToken closer = is_in_object(s) ? JSON_CLOSE_OBJECT : JSON_CLOSE_ARRAY;
    JsonStep step = json_step(lexer, closer, is_first);
    if (step != JSON_STEP_DONE)
      return step;
    is_first = false;
  }
  return JSON_STEP_DONE;
}

// With `stops_at_type`, the value is an object, and what follows its own "@type" is left unread.
static bool skip(JsonSkipper *s, bool stops_at_type) {
  JsonLexer *lexer = s->lexer;
  s->open.count = 0;

  JsonStep step;
  while ((step = pass_to_next_item(s)) == JSON_STEP_ITEM) {
    if (is_in_object(s)) {
      bool is_type = str_is(json_token_text(lexer, s->spill), "@type");
      if (!json_take_key(lexer))
        return false;
      if (is_type)
        int_map_add(s->spill->arena, &s->types, innermost(s), lexer->text.data + lexer->span.start);
      if (is_type && stops_at_type && s->open.count == 1)
        return true;
    }

    if (s->open.count >= DEEPEST_SKIPPED_JSON)
      return report_failure(lexer->reporter, lexer->span,
                            "this value is nested too deeply; the limit is %d levels",
                            DEEPEST_SKIPPED_JSON);
  }
  return step == JSON_STEP_DONE;
}

bool json_skip_value(JsonSkipper *skipper) {
  return skip(skipper, false);
}

bool json_find_type(JsonSkipper *skipper, uint32_t *offset) {
  JsonLexer here = *skipper->lexer;
  if (here.span.start >= skipper->searched_to) {
    if (!skip(skipper, true))
      return false;
    skipper->searched_to = skipper->lexer->span.start;
    *skipper->lexer = here;
  }

  const char *found = int_map_get(&skipper->types, here.span.start);
  *offset = found ? (uint32_t)(found - here.text.data) : NO_OFFSET;
  return true;
}
