// JSON, read straight into a Builder. There is no tree: the schema guides the parse.
//
// The functions recurse from a message to its fields and back, and so no deeper than
// WIRE_DEEPEST_NESTING. For {"lines": [{"sku": "a"}]}:
//
//   read_contents     an Order is an object; a well-known type has a form of its own
//    read_member      "lines" names a field
//     read_values     it is repeated, so an array follows
//      read_value     its type is a message, so read_contents() again
//
// The first error ends it all. Each function that it returns through adds its step to `path`.
#include "json/reader.h"

#include "base/sort.h"
#include "base/suggest.h"
#include "base/utf8.h"
#include "model/element.h"
#include "model/lookup.h"
#include "value/binary_check.h"
#include "value/builder.h"
#include "value/errors.h"
#include "json/scalar.h"
#include "json/skip.h"
#include "json/string_reader.h"

typedef struct GivenKey {
  MapKey key;
  Span span;
} GivenKey;

typedef struct JsonReader {
  const JsonInput *input;
  Reporter *reporter;
  JsonLexer lexer;
  JsonScalars scalars;
  JsonStringReader strings;
  JsonSkipper skipper;
  JsonNames names;
  Builder builder;
  FieldPath path;
  Buffer spill;          // For a string whose escapes are decoded.
  VECTOR(GivenKey) keys; // Of the open maps.
  bool warned_of_required;
} JsonReader;

// Reads the value of the member whose key is the current token.
typedef bool MemberReader(JsonReader *r, const void *context);

static bool read_contents(JsonReader *r, const Message *message);

static bool read_object(JsonReader *r, MemberReader *read_member, const void *context) {
  if (r->lexer.token != JSON_OPEN_OBJECT)
    return json_expected(&r->lexer, "an object");

  JsonStep step = json_step(&r->lexer, JSON_CLOSE_OBJECT, true);
  while (step == JSON_STEP_ITEM && read_member(r, context))
    step = json_step(&r->lexer, JSON_CLOSE_OBJECT, false);
  return step == JSON_STEP_DONE;
}

// The text of a string that has been passed.
static Str text_at(JsonReader *r, Span span) {
  JsonLexer earlier = r->lexer;
  json_seek(&earlier, span.start);
  return json_token_text(&earlier, &r->spill);
}

// ---- Values ----

static bool open_field(JsonReader *r, const Field *field, const Message *message) {
  if (r->builder.depth > WIRE_DEEPEST_NESTING) {
    report_too_deep(r->reporter, r->lexer.span);
    return false;
  }
  builder_open_field(&r->builder, field, message);
  return true;
}

static void check_required(JsonReader *r, Span opening) {
  const Field *missing = r->warned_of_required ? NULL : builder_missing_field(&r->builder);
  if (missing) {
    report_missing_field(r->reporter, opening, missing);
    r->warned_of_required = true;
  }
}

static bool read_submessage(JsonReader *r, const Field *field, const Message *message) {
  Span opening = r->lexer.span;
  if (!open_field(r, field, message) || !read_contents(r, message))
    return false;
  check_required(r, opening);
  builder_close_field(&r->builder);
  return true;
}

static bool read_value(JsonReader *r, const Field *field) {
  if (field_holds_message(field))
    return read_submessage(r, field, field->message_type);
  if (field_class(field) == CLASS_STRING)
    return json_read_string(&r->strings, field);

  uint64_t wire;
  JsonScalarResult result = json_read_scalar(&r->scalars, field, &wire);
  if (result == JSON_SCALAR_FAILED)
    return false;
  if (result == JSON_SCALAR_READ)
    builder_add_number(&r->builder, field, wire);
  json_next(&r->lexer);
  return true;
}

// ---- Maps and lists ----

static bool read_map_key(JsonReader *r, const Field *field, MapKey *key) {
  if (field->type != TYPE_STRING)
    return json_read_number_key(&r->scalars, field, &key->number);
  key->text = json_token_text(&r->lexer, &r->spill);
  if (r->lexer.has_escapes)
    key->text = str_copy(r->reporter->arena, key->text);
  return true;
}

static bool read_entry_value(JsonReader *r, const Field *map, MapKey key) {
  const Field *key_field = &map->message_type->fields[0];
  const Field *value_field = &map->message_type->fields[1];

  // An enum value that is ignored takes its whole entry with it.
  if (value_field->type == TYPE_ENUM && r->input->ignores_unknown) {
    uint64_t ignored;
    JsonScalarResult result = json_read_scalar(&r->scalars, value_field, &ignored);
    if (result == JSON_SCALAR_FAILED)
      return false;
    if (result == JSON_SCALAR_IGNORED)
      return json_skip_value(&r->skipper);
  }

  if (!open_field(r, map, map->message_type))
    return false;
  if (key_field->type == TYPE_STRING)
    builder_add_bytes(&r->builder, key_field, key.text);
  else
    builder_add_number(&r->builder, key_field, key.number);
  if (!read_value(r, value_field))
    return false;
  builder_close_field(&r->builder);
  return true;
}

static bool read_entry(JsonReader *r, const void *context) {
  const Field *map = context;
  GivenKey given = {.span = r->lexer.span};
  if (!read_map_key(r, &map->message_type->fields[0], &given.key) || !json_take_key(&r->lexer) ||
      !read_entry_value(r, map, given.key))
    return field_path_add_key(&r->path, text_at(r, given.span));
  VECTOR_PUSH(r->reporter->arena, &r->keys, given);
  return true;
}

// `first` is NO_SPAN if it is not known.
static COLD bool report_repeated_key(JsonReader *r, Span span, Span first) {
  Diagnostic *error = report_error(r->reporter, span, "this key is given twice; keep one");
  if (first.start != NO_OFFSET)
    report_note(r->reporter, error, r->reporter->source, first, "here is the first");
  return false;
}

// Sorting finds repeats at a cost that no choice of keys can raise.
static bool read_map(JsonReader *r, const Field *map) {
  size_t first = r->keys.count;
  if (!read_object(r, read_entry, map))
    return false;
  size_t count = r->keys.count - first;
  r->keys.count = first;
  if (count < 2)
    return true;

  GivenKey *keys = r->keys.items + first;
  SORT(r->reporter->arena, keys, count, map_key_compare);
  for (size_t i = 1; i < count; i++) {
    if (map_key_compare(&keys[i - 1], &keys[i]) == 0) {
      report_repeated_key(r, keys[i].span, keys[i - 1].span);
      return field_path_add_key(&r->path, text_at(r, keys[i].span));
    }
  }
  return true;
}

static bool read_values(JsonReader *r, const Field *field) {
  if (!field_is_repeated(field))
    return read_value(r, field);
  if (field_is_map(field))
    return read_map(r, field);
  if (r->lexer.token != JSON_OPEN_ARRAY)
    return json_expected(&r->lexer, "an array");

  JsonStep step = json_step(&r->lexer, JSON_CLOSE_ARRAY, true);
  for (size_t index = 0; step == JSON_STEP_ITEM; index++) {
    if (!read_value(r, field))
      return field_path_add_index(&r->path, index);
    step = json_step(&r->lexer, JSON_CLOSE_ARRAY, false);
  }
  return step == JSON_STEP_DONE;
}

// ---- Objects of fields ----

// For any other field, null means that it is not set.
static bool null_is_a_value(JsonReader *r, const Field *field) {
  if (field_is_repeated(field))
    return false;
  if (field_holds_message(field))
    return json_names_of_message(&r->names, field->message_type)->form == JSON_FORM_VALUE;
  return field->type == TYPE_ENUM && json_is_null_enum(field->enum_type);
}

// An object whose members are fields.
typedef struct Object {
  const Message *message;
  const JsonMessage *names;
  uint32_t type_offset;       // In an Any, where the value of "@type" is.
  const Field *payload_field; // In an Any whose type has a form of its own: "value" holds it.
} Object;

static const Field *find_field(const JsonReader *r, const Object *object, Str key) {
  const Field *field = str_map_get(&object->names->fields, key);
  if (field || !str_starts_with(key, STR("[")) || !str_ends_with(key, STR("]")))
    return field;

  const Element *found = schema_find(r->input->schema, (Str){key.data + 1, key.size - 2});
  field = found && found->kind == KIND_FIELD ? as_field(found) : NULL;
  return field && field->is_extension && field_owner(field) == object->message ? field : NULL;
}

static COLD bool report_unknown_key(JsonReader *r, const Object *object, Span span) {
  Arena *arena = r->reporter->arena;
  Suggestion near = {.typed = text_at(r, span)};
  const char *name = element_full_name(arena, &object->message->base);
  if (object->payload_field)
    return report_failure(r->reporter, span,
                          "an Any of type \"%s\" has only \"@type\" and \"value\"", name);

  FOR_EACH(const Field, field, object->message->fields, object->message->field_count) {
    suggest_offer(&near, field->base.name);
    suggest_offer(&near, field_json_name(arena, field));
  }
  return report_failure(r->reporter, span, "\"%s\" has no such field%s", name,
                        near.best.size ? suggest_phrase(arena, &near)
                                       : "; to skip it, pass --ignore_unknown_fields");
}

static bool read_field(JsonReader *r, const Object *object, const Field *field, Span key) {
  if (!builder_first_mention(&r->builder, field))
    return report_repeated_key(r, key, NO_SPAN);
  if (object->payload_field)
    return read_submessage(r, field, object->message);
  if (r->lexer.token == JSON_NULL && !null_is_a_value(r, field))
    return json_take(&r->lexer, JSON_NULL);

  const Field *earlier = field->oneof ? builder_conflict(&r->builder, field) : NULL;
  return earlier ? report_conflict(r->reporter, key, field, earlier) : read_values(r, field);
}

static bool read_member(JsonReader *r, const void *context) {
  const Object *object = context;
  Span span = r->lexer.span;
  Str key = json_token_text(&r->lexer, &r->spill);
  bool is_type = object->type_offset && str_is(key, "@type");
  const Field *field = object->payload_field;
  if (!field)
    field = find_field(r, object, key);
  else if (!str_is(key, "value"))
    field = NULL;
  if (!json_take_key(&r->lexer))
    return false;

  bool is_read;
  if (is_type && r->lexer.span.start != object->type_offset)
    is_read = report_repeated_key(r, span, NO_SPAN);
  else if (field && !is_type)
    is_read = read_field(r, object, field, span);
  else if (is_type || r->input->ignores_unknown)
    is_read = json_skip_value(&r->skipper);
  else
    is_read = report_unknown_key(r, object, span);
  return is_read || field_path_add_name(&r->path, text_at(r, span));
}

// ---- The well-known types ----

static bool read_untyped_any(JsonReader *r) {
  Span opening = r->lexer.span;
  if (r->input->ignores_unknown)
    return json_skip_value(&r->skipper);

  json_next(&r->lexer);
  return json_take(&r->lexer, JSON_CLOSE_OBJECT) ||
         report_failure(r->reporter, opening,
                        "this Any lacks \"@type\", which names what it holds");
}

// Adds the URL to the open Any, and returns the type that it names.
static const Message *read_type_url(JsonReader *r, const Field *url_field, uint32_t offset) {
  JsonLexer ahead = r->lexer;
  json_seek(&ahead, offset);
  Str url = json_token_text(&ahead, &r->spill);
  const Message *type =
      ahead.token == JSON_STRING ? json_find_any_type(r->input->schema, url) : NULL;

  if (type)
    builder_add_bytes(&r->builder, url_field, url);
  else if (ahead.token == JSON_STRING)
    json_report_any_type(r->reporter, ahead.span, url);
  else
    json_expected(&ahead, "a type URL in quotes");
  return type;
}

// {"@type": URL, "id": 1}, or for a type with a form of its own {"@type": URL, "value": "1s"}.
// "@type" may come last, so it is searched for before any other member is read.
static bool read_any(JsonReader *r, const Message *any) {
  Span opening = r->lexer.span;
  const Field *payload_field = &any->fields[1];
  Object object = {0};
  if (r->lexer.token != JSON_OPEN_OBJECT)
    return json_expected(&r->lexer, "an object");
  if (!json_find_type(&r->skipper, &object.type_offset))
    return false;
  if (object.type_offset == NO_OFFSET)
    return read_untyped_any(r);

  object.message = read_type_url(r, &any->fields[0], object.type_offset);
  if (!object.message)
    return false;

  object.names = json_names_of_message(&r->names, object.message);
  if (object.names->form != JSON_FORM_OBJECT) {
    object.payload_field = payload_field;
    if (!read_object(r, read_member, &object))
      return false;
    bool lacks_value = builder_first_mention(&r->builder, payload_field);
    return !lacks_value || report_failure(r->reporter, opening, "this Any lacks \"value\"");
  }

  if (!open_field(r, payload_field, object.message) || !read_object(r, read_member, &object))
    return false;
  builder_close_field(&r->builder);
  return true;
}

// A google.protobuf.Value: the kind of token chooses the field.
static bool read_dynamic_value(JsonReader *r, const Message *message) {
  switch (r->lexer.token) {
  case JSON_NULL:
    return read_value(r, &message->fields[DYNAMIC_NULL]);
  case JSON_NUMBER:
    return read_value(r, &message->fields[DYNAMIC_NUMBER]);
  case JSON_STRING:
    return read_value(r, &message->fields[DYNAMIC_STRING]);
  case JSON_TRUE:
  case JSON_FALSE:
    return read_value(r, &message->fields[DYNAMIC_BOOL]);
  case JSON_OPEN_OBJECT:
    return read_value(r, &message->fields[DYNAMIC_STRUCT]);
  case JSON_OPEN_ARRAY:
    return read_value(r, &message->fields[DYNAMIC_LIST]);
  default:
    return json_expected(&r->lexer, "a value");
  }
}

// Fills the open message from one JSON value.
static bool read_contents(JsonReader *r, const Message *message) {
  const JsonMessage *names = json_names_of_message(&r->names, message);
  switch (names->form) {
  case JSON_FORM_OBJECT:
    return read_object(r, read_member, &(Object){.message = message, .names = names});
  case JSON_FORM_ONLY_FIELD:
    return read_values(r, message->fields);
  case JSON_FORM_ANY:
    return read_any(r, message);
  case JSON_FORM_VALUE:
    return read_dynamic_value(r, message);
  default:
    return json_read_string_form(&r->strings, message, names->form);
  }
}

bool json_read(const JsonInput *input, Reporter *reporter, Str *bytes) {
  Arena *arena = reporter->arena;
  Reporter *own = REPORTER_FOR(reporter, reporter->source);
  JsonReader r = {
      .input = input,
      .reporter = own,
      .lexer = {.text = reporter->source->text, .reporter = own},
      .scalars = {&r.lexer, &r.names, &r.spill, input->ignores_unknown},
      .strings = {&r.lexer, &r.builder, &r.spill, {.arena = arena}},
      .skipper = {.lexer = &r.lexer, .spill = &r.spill},
      .names = {.arena = arena},
      .path = {.arena = arena},
      .spill = {.arena = arena},
  };

  json_seek(&r.lexer, utf8_mark_size(r.lexer.text));
  Span opening = r.lexer.span;
  builder_init(&r.builder, arena);
  builder_open(&r.builder, input->message);

  if (!read_contents(&r, input->message)) {
    field_path_label_errors(&r.path, own->list, 0);
    return false;
  }
  if (r.lexer.token != JSON_END)
    return json_expected(&r.lexer, "the end of the file after one value");

  check_required(&r, opening);
  *bytes = builder_close(&r.builder);
  return true;
}
