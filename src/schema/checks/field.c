// Fields: what proto3 lacks, maps, and the standard options that fit only some types.
#include "schema/checks/checks.h"

static Span type_span(const Field *field) {
  return field_syntax(field)->type.name.span;
}

static void check_proto3_field(Linker *l, const Field *field) {
  const AstField *syntax = field_syntax(field);
  if (field->label == LABEL_REQUIRED) {
    report_error(l->reporter, syntax->label_span,
                 "proto3 has no \"required\"; remove it, or write \"optional\" to tell whether the "
                 "field is set");
  }
  if (field->type == TYPE_GROUP)
    report_error(l->reporter, type_span(field),
                 "proto3 has no groups; define a message, and a field of that type");
  if (field->type == TYPE_ENUM && enum_is_closed(field->enum_type)) {
    Diagnostic *error = report_error(
        l->reporter, type_span(field),
        "enum \"%s\" is closed, as in proto2, and proto3 can use only open enums; define "
        "it in a proto3 file, or move this file to editions",
        link_name(l, field->named_type));
    link_note(l, error, field->named_type, "it is defined here");
  }
}

static bool is_entry_part(const Field *part, int32_t number, const char *name) {
  return part->number == number && part->label == LABEL_OPTIONAL && str_is(part->base.name, name);
}

// Whether the field and its type are exactly what `map<K, V>` expands to.
static bool is_expanded_map(Linker *l, const Field *field) {
  const Message *entry = field->message_type;
  l->bytes.size = 0;
  name_append_map_entry(&l->bytes, field->base.name);

  const Members *members = &entry->members;
  return field_is_repeated(field) && str_equal(entry->base.name, buffer_view(&l->bytes)) &&
         entry->base.parent == (const Element *)field_owner(field) && !entry->extensibility &&
         !members->message_count && !members->enum_count && !members->extension_count &&
         entry->field_count == 2 && is_entry_part(&entry->fields[0], MAP_KEY, "key") &&
         is_entry_part(&entry->fields[1], MAP_VALUE, "value");
}

static void check_map(Linker *l, const Field *field) {
  bool is_written_as_map = field_syntax(field)->map && !field->base.is_implied;
  if (!is_written_as_map && !is_expanded_map(l, field)) {
    report_error(l->reporter, type_span(field),
                 "\"%s\" is the entry type of a map, and cannot be used by name; write "
                 "map<Key, Value>, or define a message of another name",
                 link_name(l, field->named_type));
    return;
  }

  const Field *key = &field->message_type->fields[0];
  const Field *value = &field->message_type->fields[1];
  ScalarClass key_class = field_class(key);
  if (key_class == CLASS_FLOATING || key_class == CLASS_ENUM || key_class == CLASS_MESSAGE ||
      key->type == TYPE_BYTES)
    report_error(l->reporter, type_span(field),
                 "a map's key cannot be of type %s; use an integer type, bool or string",
                 TYPE_NAMES[key->type].data);

  if (value->type == TYPE_ENUM && value->enum_type->value_count &&
      value->enum_type->values[0].number && enum_is_closed(value->enum_type)) {
    Diagnostic *error =
        report_error(l->reporter, type_span(field),
                     "enum \"%s\" can be a map's value only if its first value is 0",
                     link_name(l, value->named_type));
    link_note(l, error, &value->enum_type->values[0].base, "its first value is here");
  }
}

static void check_type_options(Linker *l, const Field *field) {
  const Element *base = &field->base;
  bool is_wide_integer = TYPE_TRAITS[field->type].bits == 64 && field->type != TYPE_DOUBLE;

  WireReader reader = {.rest = options_retained(base)};
  for (WireField option; wire_next(&reader, &option) && option.number <= OPTION_UNVERIFIED_LAZY;) {
    const char *lazy = option.number == OPTION_LAZY ? "lazy" : "unverified_lazy";
    if (!option.value || option.type != WIRE_VARINT)
      continue;

    if (option.number == OPTION_PACKED && !field_is_packable(field) &&
        l->file->edition < EDITION_2023)
      link_option_error(l, base, "packed",
                        "only repeated numbers, bools and enums can be packed; remove this");
    else if (option.number == OPTION_JSTYPE && !is_wide_integer)
      link_option_error(l, base, "jstype", "jstype applies only to 64-bit integers; remove this");
    else if ((option.number == OPTION_LAZY || option.number == OPTION_UNVERIFIED_LAZY) &&
             (field->type != TYPE_MESSAGE || field->is_delimited))
      link_option_error(l, base, lazy,
                        "%s applies only to length-prefixed message fields; remove this", lazy);
    else if (option.number == OPTION_UNVERIFIED_LAZY && field->is_extension)
      link_option_error(l, base, lazy, "an extension cannot be unverified_lazy; use lazy");
  }
}

static void check_json_name(Linker *l, const Field *field) {
  Span span = field_syntax(field)->json_name->name_span;
  l->bytes.size = 0;
  name_append_camel_case(&l->bytes, field->base.name, false);

  if (field->is_extension && !str_equal(field->extras->json_name, buffer_view(&l->bytes)))
    report_error(l->reporter, span,
                 "an extension goes by its full name in JSON, and takes no json_name; remove it");
  else if (str_has_byte(field->extras->json_name, '\0'))
    report_error(l->reporter, span, "a JSON name cannot hold a NUL; remove it");
}

void check_field(Linker *l, const Field *field) {
  if (!field->base.is_implied)
    check_field_number(l, field);

  if (field->is_extension)
    check_extension(l, field);
  else if (as_message(field->base.parent)->is_message_set)
    report_error(l->reporter, element_name_span(&field->base),
                 "a message set can have only extensions; remove this field");

  if (field->extras->json_name.data)
    check_json_name(l, field);
  if (l->file->edition == EDITION_PROTO3)
    check_proto3_field(l, field);
  if (field->type == TYPE_MESSAGE && field->message_type->is_map_entry)
    check_map(l, field);
  if (field->type == TYPE_GROUP && options_number(field->named_type, OPTION_MAP_ENTRY))
    report_error(l->reporter, type_span(field),
                 "a group cannot be a map's entry; write map<Key, Value> instead");

  if (!field->type)
    return;
  if (field->base.options)
    check_type_options(l, field);
  if (l->file->edition >= EDITION_2023)
    check_field_features(l, field);
}
