// Editions: features that make no sense where they are set, and the options that they replace.
#include "schema/checks/checks.h"

void check_file_features(Linker *l) {
  const Element *file = &l->file->base;
  if (features_get(file->features, FEATURE_FIELD_PRESENCE) == PRESENCE_LEGACY_REQUIRED)
    link_option_error(l, file, "field_presence",
                      "a whole file cannot be LEGACY_REQUIRED; set that on each field");
  if (options_number(file, OPTION_JAVA_STRING_CHECK_UTF8))
    link_option_error(l, file, "java_string_check_utf8",
                      "editions have no java_string_check_utf8; write "
                      "features.(pb.java).utf8_validation = VERIFY");
}

static void check_replaced_options(Linker *l, const Field *field) {
  const Element *base = &field->base;
  WireField option;
  if (options_find(base, OPTION_PACKED, WIRE_VARINT, &option))
    link_option_error(l, base, "packed",
                      "editions have no \"packed\"; write features.repeated_field_encoding = %s",
                      option.value ? "PACKED, which is the default" : "EXPANDED");
  if (l->file->edition >= EDITION_2024 && options_find(base, OPTION_CTYPE, WIRE_VARINT, &option))
    link_option_error(l, base, "ctype",
                      "ctype is gone from edition 2024; write features.(pb.cpp).string_type");
}

// Whether written or inherited.
static void check_resolved_presence(Linker *l, const Field *field) {
  Span name = element_name_span(&field->base);
  if (field_is_repeated(field) || field->has_presence)
    return;

  if (field->extras->default_value.data)
    link_option_error(l, &field->base, "default",
                      "a field with implicit presence cannot have a default; add "
                      "features.field_presence = EXPLICIT");
  if (field->type == TYPE_ENUM && enum_is_closed(field->enum_type))
    report_error(l->reporter, name,
                 "a %s with implicit presence needs an open enum, but \"%s\" is closed; set "
                 "features.field_presence = EXPLICIT%s",
                 field->base.is_implied ? "map's value" : "field", link_name(l, field->named_type),
                 field->base.is_implied ? " on the file" : "");
}

static bool has_strings(const Field *field) {
  if (!field_is_map(field))
    return field->type == TYPE_STRING;
  FOR_EACH(const Field, part, field->message_type->fields, field->message_type->field_count)
    if (part->type == TYPE_STRING || !part->type)
      return true;
  return false;
}

static const char *presence_fault(const Field *field, uint64_t value) {
  if (field->oneof)
    return "a field in a oneof always has presence";
  if (field_is_repeated(field))
    return "a repeated field or a map has no presence";
  if (field->is_extension && value != PRESENCE_LEGACY_REQUIRED) // That one is reported elsewhere.
    return "an extension always has presence";
  if (field_holds_message(field) && value == PRESENCE_IMPLICIT)
    return "a message field always has presence";
  return NULL;
}

static const char *encoding_fault(const Field *field, uint64_t value) {
  if (!field_is_repeated(field))
    return "this field is not repeated";
  if (value == REPEATED_PACKED && !field_is_packable(field))
    return "only numbers, bools and enums can be packed";
  return NULL;
}

static const char *utf8_fault(const Field *field, uint64_t value) {
  (void)value;
  return has_strings(field) ? NULL : "this field holds no strings";
}

static const char *delimiting_fault(const Field *field, uint64_t value) {
  (void)value;
  if (field_is_map(field))
    return "a map is always length-prefixed";
  return field_holds_message(field) ? NULL : "this field is not a message";
}

static const struct {
  Feature feature;
  const char *name;
  const char *(*fault)(const Field *field, uint64_t value);
} WRITTEN_FEATURES[] = {
    {FEATURE_FIELD_PRESENCE, "field_presence", presence_fault},
    {FEATURE_REPEATED_FIELD_ENCODING, "repeated_field_encoding", encoding_fault},
    {FEATURE_UTF8_VALIDATION, "utf8_validation", utf8_fault},
    {FEATURE_MESSAGE_ENCODING, "message_encoding", delimiting_fault},
};

void check_field_features(Linker *l, const Field *field) {
  const Element *base = &field->base;
  if (!base->has_bad_options && !l->file->base.has_bad_options)
    check_resolved_presence(l, field);

  // A map's key and value have copies of the map's features, whether those fit them or not.
  if (!base->options || (!field->is_extension && as_message(base->parent)->is_map_entry))
    return;

  check_replaced_options(l, field);
  for (size_t i = 0; i < COUNT_OF(WRITTEN_FEATURES); i++) {
    uint64_t value;
    if (!options_own_feature(base, 0, WRITTEN_FEATURES[i].feature, &value))
      continue;

    const char *name = WRITTEN_FEATURES[i].name;
    const char *fault = WRITTEN_FEATURES[i].fault(field, value);
    if (fault)
      link_option_error(l, base, name, "%s; remove features.%s", fault, name);
  }
}
