// Builds the tables of JSON names.
#include "json/names.h"

#include "base/json_string.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

enum { MOST_WELL_KNOWN_FIELDS = DYNAMIC_LIST + 1 };

typedef struct WellKnown {
  const char *name;
  JsonForm form;
  bool is_repeated;
  FieldType types[MOST_WELL_KNOWN_FIELDS + 1]; // Of fields 1, 2 and so on.
} WellKnown;

static const WellKnown WELL_KNOWN[] = {
    {"Any", JSON_FORM_ANY, false, {TYPE_STRING, TYPE_BYTES}},
    {"Timestamp", JSON_FORM_TIMESTAMP, false, {TYPE_INT64, TYPE_INT32}},
    {"Duration", JSON_FORM_DURATION, false, {TYPE_INT64, TYPE_INT32}},
    {"FieldMask", JSON_FORM_FIELD_MASK, true, {TYPE_STRING}},
    {"Value",
     JSON_FORM_VALUE,
     false,
     {TYPE_ENUM, TYPE_DOUBLE, TYPE_STRING, TYPE_BOOL, TYPE_MESSAGE, TYPE_MESSAGE}},
    {"Struct", JSON_FORM_ONLY_FIELD, true, {TYPE_MESSAGE}},
    {"ListValue", JSON_FORM_ONLY_FIELD, true, {TYPE_MESSAGE}},
    {"DoubleValue", JSON_FORM_ONLY_FIELD, false, {TYPE_DOUBLE}},
    {"FloatValue", JSON_FORM_ONLY_FIELD, false, {TYPE_FLOAT}},
    {"Int64Value", JSON_FORM_ONLY_FIELD, false, {TYPE_INT64}},
    {"UInt64Value", JSON_FORM_ONLY_FIELD, false, {TYPE_UINT64}},
    {"Int32Value", JSON_FORM_ONLY_FIELD, false, {TYPE_INT32}},
    {"UInt32Value", JSON_FORM_ONLY_FIELD, false, {TYPE_UINT32}},
    {"BoolValue", JSON_FORM_ONLY_FIELD, false, {TYPE_BOOL}},
    {"StringValue", JSON_FORM_ONLY_FIELD, false, {TYPE_STRING}},
    {"BytesValue", JSON_FORM_ONLY_FIELD, false, {TYPE_BYTES}},
};

static bool is_well_known(const Element *type, const char *name) {
  return str_is(type->name, name) && type->parent->kind == KIND_PACKAGE &&
         str_is(as_package(type->parent)->full_name, "google.protobuf");
}

// A schema may define a namesake with other fields, which is then an ordinary message.
static bool has_fields_of(const Message *message, const WellKnown *known) {
  uint32_t count = 0;
  for (; known->types[count] && count < message->field_count; count++) {
    const Field *field = &message->fields[count];
    if (field->number != (int32_t)count + 1 || field->type != known->types[count] ||
        field_is_repeated(field) != known->is_repeated)
      return false;
  }
  return count == message->field_count && !known->types[count] && !message->extensibility;
}

JsonForm json_form_of(const Message *message) {
  FOR_EACH(const WellKnown, known, WELL_KNOWN, COUNT_OF(WELL_KNOWN))
    if (is_well_known(&message->base, known->name) && has_fields_of(message, known))
      return known->form;
  return JSON_FORM_OBJECT;
}

// A JSON name beats an original one. Where JSON names clash, as proto2 allows, the field that has
// no other name gets it.
static void index_fields(Arena *arena, const Message *message, JsonMessage *table) {
  for (uint32_t i = 0; i < message->field_count; i++) {
    const Field *field = &message->fields[i];
    table->keys[i] = field_json_name(arena, field);
    void **slot = str_map_slot(arena, &table->fields, table->keys[i]);
    if (!*slot || str_equal(table->keys[i], field->base.name))
      *slot = (void *)field;
  }

  FOR_EACH(const Field, field, message->fields, message->field_count)
    str_map_add(arena, &table->fields, field->base.name, field);
  FOR_EACH(const Field, field, message->fields, message->field_count)
    if (field_is_group_like(field))
      str_map_add(arena, &table->fields, field->named_type->name, field);
}

static JsonMessage *build_message_table(const JsonNames *names, const Message *message) {
  JsonMessage *table = ARENA_NEW(names->arena, JsonMessage);
  table->form = json_form_of(message);
  table->keys = ARENA_ARRAY(names->arena, Str, message->field_count);
  index_fields(names->arena, message, table);

  for (uint32_t i = 0; i < message->field_count; i++) {
    const Field *field = &message->fields[i];
    bool lost_name = str_map_get(&table->fields, table->keys[i]) != field;
    Buffer key = {.arena = names->arena};
    json_append_string(&key,
                       names->uses_original_names || lost_name ? field->base.name : table->keys[i]);
    table->keys[i] = buffer_view(&key);
  }
  return table;
}

const JsonMessage *json_names_of_message(JsonNames *names, const Message *message) {
  void **slot = int_map_slot(names->arena, &names->tables, (uintptr_t)message);
  if (!*slot)
    *slot = build_message_table(names, message);
  return *slot;
}

static StrMap *build_string_table(Arena *arena, const Enum *enumeration) {
  StrMap *table = ARENA_NEW(arena, StrMap);
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    Str string = options_json_string(value);
    if (string.data)
      str_map_add(arena, table, string, value);
  }
  return table;
}

const EnumValue *json_names_find_value(JsonNames *names, const Enum *enumeration, Str name) {
  const EnumValue *value = enum_value_named(enumeration, name);
  if (value)
    return value;

  void **slot = int_map_slot(names->arena, &names->tables, (uintptr_t)enumeration);
  if (!*slot)
    *slot = build_string_table(names->arena, enumeration);
  return str_map_get(*slot, name);
}

bool json_is_null_enum(const Enum *enumeration) {
  return is_well_known(&enumeration->base, "NullValue");
}

const Message *json_find_any_type(const Schema *schema, Str url) {
  const Element *type =
      str_has_byte(url, '/') ? schema_find(schema, str_after_last(url, '/')) : NULL;
  return type && type->kind == KIND_MESSAGE ? as_message(type) : NULL;
}

bool json_report_any_type(Reporter *reporter, Span span, Str url) {
  if (!str_has_byte(url, '/'))
    return report_failure(reporter, span,
                          "\"%.*s\" is not a type URL, such as \"type.googleapis.com/shop.Order\"",
                          STR_ARG(url));
  return report_failure(reporter, span,
                        "this Any holds unknown message type \"%.*s\"; add its file to the inputs",
                        STR_ARG(str_after_last(url, '/')));
}
