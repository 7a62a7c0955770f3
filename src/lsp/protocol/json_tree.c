// Recursive descent over the tokens of json/lexer.h.
#include "lsp/protocol/json_tree.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "json/text.h"

static Str token_text(const JsonLexer *lexer) {
  Buffer spill = {.arena = lexer->reporter->arena};
  if (lexer->token == JSON_STRING && lexer->has_escapes)
    buffer_reserve(&spill, lexer->span.end - lexer->span.start);
  return json_token_text(lexer, &spill);
}

static Json *parse_value(JsonLexer *lexer, unsigned depth);

// object = "{" [ STRING ":" value { "," STRING ":" value } ] "}"
// array  = "[" [ value { "," value } ] "]"
static bool parse_items(JsonLexer *lexer, Json *parent, unsigned depth) {
  if (depth == DEEPEST_MESSAGE_JSON)
    return report_failure(lexer->reporter, lexer->span, "it is nested more than %d deep",
                          DEEPEST_MESSAGE_JSON);

  bool is_object = parent->kind == JSON_OPEN_OBJECT;
  JsonToken closer = is_object ? JSON_CLOSE_OBJECT : JSON_CLOSE_ARRAY;
  for (Json **link = &parent->first;; link = &(*link)->next) {
    JsonStep step = json_step(lexer, closer, !parent->first);
    if (step != JSON_STEP_ITEM)
      return step == JSON_STEP_DONE;

    Str key = is_object ? token_text(lexer) : (Str){0};
    if (is_object && !json_take_key(lexer))
      return false;

    *link = parse_value(lexer, depth + 1);
    if (!*link)
      return false;
    (*link)->key = key;
  }
}

// value = object | array | STRING | NUMBER | "true" | "false" | "null"
static Json *parse_value(JsonLexer *lexer, unsigned depth) {
  Json *value = ARENA_NEW(lexer->reporter->arena, Json);
  value->kind = lexer->token;

  switch (value->kind) {
  case JSON_OPEN_OBJECT:
  case JSON_OPEN_ARRAY:
    return parse_items(lexer, value, depth) ? value : NULL;
  case JSON_STRING:
  case JSON_NUMBER:
  case JSON_TRUE:
  case JSON_FALSE:
  case JSON_NULL:
    value->text = token_text(lexer);
    json_next(lexer);
    return value;
  default:
    json_expected(lexer, "a value");
    return NULL;
  }
}

static const Json *parse_whole(Str text, Reporter *reporter) {
  JsonLexer lexer = {.text = scan_padded_copy(reporter->arena, text), .reporter = reporter};
  json_seek(&lexer, 0);

  const Json *root = parse_value(&lexer, 0);
  if (!root || lexer.token == JSON_END)
    return root;
  json_expected(&lexer, "the end of the message");
  return NULL;
}

// The value of the \u escape that starts `text`, or 0 if none does.
static uint32_t escaped_unit(Str text) {
  if (text.size < STR("\\u0000").size || !str_starts_with(text, STR("\\u")))
    return 0;

  uint32_t unit = 0;
  FOR_EACH(const char, digit, text.data + 2, 4) {
    if (ascii_hex_value(*digit) < 0)
      return 0;
    unit = unit * 16 + (uint32_t)ascii_hex_value(*digit);
  }
  return unit;
}

static Str replace_broken_characters(Arena *arena, Str text) {
  const size_t escape_size = STR("\\u0000").size;
  Buffer out = {.arena = arena};

  while (text.size) {
    uint32_t unit = escaped_unit(text);
    size_t size = utf8_decode(text, &(uint32_t){0});
    bool is_broken = !size;
    if (str_starts_with(text, STR("\\\\"))) {
      size = 2;
    } else if (utf16_is_high_surrogate(unit) || utf16_is_low_surrogate(unit)) {
      is_broken = utf16_is_low_surrogate(unit) ||
                  !utf16_is_low_surrogate(escaped_unit(str_drop(text, escape_size)));
      size = is_broken ? escape_size : 2 * escape_size;
    }

    buffer_append(&out, is_broken ? STR("\xef\xbf\xbd") : str_take(text, size));
    text = str_drop(text, MAX(size, 1));
  }
  return buffer_view(&out);
}

const Json *json_parse_tree(Str text, Reporter *reporter) {
  const Json *root = parse_whole(text, &(Reporter){.arena = reporter->arena});
  return root ? root : parse_whole(replace_broken_characters(reporter->arena, text), reporter);
}

static const Json *find_member(const Json *object, Str key) {
  FOR_EACH_LINKED(const Json, member, json_is(object, JSON_OPEN_OBJECT) ? object->first : NULL)
    if (str_equal(member->key, key))
      return member;
  return NULL;
}

const Json *json_get(const Json *object, const char *path) {
  for (Str rest = str_from(path), key; str_split(&rest, '.', &key);)
    object = find_member(object, key);
  return json_is(object, JSON_NULL) ? NULL : object;
}

bool json_integer(const Json *value, int64_t *number) {
  if (!json_is(value, JSON_NUMBER))
    return false;

  Str digits = str_without(value->text, STR("-"));
  uint64_t magnitude;
  if (json_parse_integer(digits, &magnitude) != JSON_INTEGER_EXACT || magnitude > INT64_MAX)
    return false;
  *number = digits.size < value->text.size ? -(int64_t)magnitude : (int64_t)magnitude;
  return true;
}
