// What each element needs of each feature. The elements are those of the file before it moves.
#include "migrate/needs.h"

#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/options.h"
#include "schema/checks/style.h"
#include "value/scalar.h"

static ValueSet only(uint64_t value) {
  return value < VALUE_LIMIT ? 1U << value : 0;
}

static ValueSet same_as_now(const Question *q, const Element *element) {
  const Need *need = q->need;
  return only(need->language
                  ? catalog_resolve(&q->goal->catalog, element, need->language, need->number)
                  : features_get(element->features, (Feature)need->number));
}

static const Field *field_or_null(const Element *element) {
  return element->kind == KIND_FIELD ? as_field(element) : NULL;
}

static ValueSet need_presence(const Question *q, const Element *element) {
  (void)q;
  const ValueSet not_required = only(PRESENCE_EXPLICIT) | only(PRESENCE_IMPLICIT);
  const Field *field = field_or_null(element);
  if (field && field->is_required)
    return only(PRESENCE_LEGACY_REQUIRED);
  if (!field || field_is_repeated(field) || field_real_oneof(field) || field->is_extension ||
      field_holds_message(field))
    return not_required;
  return only(field->has_presence ? PRESENCE_EXPLICIT : PRESENCE_IMPLICIT);
}

static ValueSet need_same_on_enums(const Question *q, const Element *element) {
  return element->kind == KIND_ENUM ? same_as_now(q, element) : ALL_VALUES;
}

static ValueSet need_packing(const Question *q, const Element *element) {
  (void)q;
  const Field *field = field_or_null(element);
  if (!field || !field_is_packable(field))
    return ALL_VALUES;
  return only(field->is_packed ? REPEATED_PACKED : REPEATED_EXPANDED);
}

static ValueSet need_utf8(const Question *q, const Element *element) {
  const Field *field = field_or_null(element);
  return field && field_string_part(field) ? same_as_now(q, element) : ALL_VALUES;
}

static ValueSet need_delimiting(const Question *q, const Element *element) {
  (void)q;
  const Field *field = field_or_null(element);
  if (!field || !field_holds_message(field) || field_is_map(field))
    return ALL_VALUES;
  return only(field->is_delimited ? MESSAGE_DELIMITED : MESSAGE_LENGTH_PREFIXED);
}

// Default names must differ even where `json_name` replaces them.
static bool has_json_clash(Arena *scratch, const Message *message) {
  StrMap defaults = {0};
  StrMap in_force = {0};
  FOR_EACH(const Field, field, message->fields, message->field_count) {
    Buffer name = {.arena = scratch};
    name_append_camel_case(&name, field->base.name, false);
    if (str_map_add(scratch, &defaults, buffer_view(&name), field) ||
        str_map_add(scratch, &in_force, field_json_name(scratch, field), field))
      return true;
  }
  return false;
}

static ValueSet need_json_format(const Question *q, const Element *element) {
  const ValueSet lenient = only(JSON_FORMAT_LEGACY_BEST_EFFORT);
  bool is_excused = element->kind == KIND_MESSAGE && same_as_now(q, element) == lenient &&
                    !options_number(element, OPTION_MESSAGE_LEGACY_JSON) &&
                    has_json_clash(q->scratch, as_message(element));
  return is_excused ? lenient : ALL_VALUES;
}

static ValueSet need_naming_style(const Question *q, const Element *element) {
  (void)q;
  if (style_admits(element, NAMING_STYLE_2026))
    return ALL_VALUES;
  return only(NAMING_STYLE_LEGACY) |
         (style_admits(element, NAMING_STYLE_2024) ? only(NAMING_STYLE_2024) : 0);
}

static ValueSet need_visibility(const Question *q, const Element *element) {
  if (!element_is_named_type(element))
    return ALL_VALUES;
  bool is_nested = element->parent->kind != KIND_PACKAGE;
  if (element->visibility == VISIBILITY_EXPORT && is_nested)
    return (ALL_VALUES & ~only(DEFAULT_STRICT)) | same_as_now(q, element);
  if (element->visibility)
    return ALL_VALUES;
  ValueSet exporting = only(DEFAULT_EXPORT_ALL) | (is_nested ? 0 : only(DEFAULT_EXPORT_TOP_LEVEL));
  return element_is_exported(element) ? exporting : ALL_VALUES & ~exporting;
}

static bool exceeds_limits(const Element *element) {
  if (element->kind == KIND_ONEOF)
    return as_oneof(element)->field_count > LIMIT_ON_ONEOF_FIELDS;
  if (element->kind == KIND_ENUM)
    return as_enum(element)->value_count > LIMIT_ON_ENUM_VALUES;
  if (element->kind != KIND_MESSAGE)
    return false;
  const Message *message = as_message(element);
  return message->field_count > LIMIT_ON_FIELDS ||
         (message->oneof_count > LIMIT_ON_ONEOFS && !message->oneofs[LIMIT_ON_ONEOFS].is_synthetic);
}

static ValueSet need_limits(const Question *q, const Element *element) {
  (void)q;
  return exceeds_limits(element) ? only(LIMITS_NONE) : ALL_VALUES;
}

static ValueSet need_same_on_open_enum_fields(const Question *q, const Element *element) {
  const Field *field = field_or_null(element);
  return field && field_open_enum(field) ? same_as_now(q, element) : ALL_VALUES;
}

static ValueSet need_string_type(const Question *q, const Element *element) {
  // A file's CORD would also reach extensions, where the generator refuses it.
  if (element->kind == KIND_FILE)
    return ALL_VALUES & ~only(CPP_STRING_CORD);
  const Field *field = field_or_null(element);
  if (!field || !field_holds_text(field) || q->goal->edition < EDITION_2024)
    return ALL_VALUES;
  WireField ctype;
  if (options_find(element, OPTION_CTYPE, WIRE_VARINT, &ctype))
    return only(ctype.value == CTYPE_CORD ? CPP_STRING_CORD : CPP_STRING_OWNED);
  return q->goal->pins[LANGUAGE_CPP] ? same_as_now(q, element) : ALL_VALUES;
}

static ValueSet need_java_utf8(const Question *q, const Element *element) {
  (void)q;
  const Field *field = field_or_null(element);
  const Field *string = field ? field_string_part(field) : NULL;
  if (!string || string->verifies_utf8)
    return ALL_VALUES;
  return only(java_verifies_utf8(string) ? JAVA_UTF8_VERIFY : JAVA_UTF8_DEFAULT);
}

static ValueSet need_java_nesting(const Question *q, const Element *element) {
  (void)q;
  if (!element_is_top_level_definition(element))
    return ALL_VALUES;
  return only(java_nests(element) ? JAVA_NEST_YES : JAVA_NEST_NO);
}

static ValueSet need_go_api(const Question *q, const Element *element) {
  if (element->kind != KIND_MESSAGE || element->is_implied)
    return ALL_VALUES;
  ValueSet now = same_as_now(q, element);
  return now == only(GO_API_UNSPECIFIED) ? now | only(GO_API_OPEN) : now;
}

// In the order in which settings are written.
const Need NEEDS[] = {
    {.number = FEATURE_FIELD_PRESENCE, .accepts = need_presence},
    {.number = FEATURE_ENUM_TYPE, .accepts = need_same_on_enums},
    {.number = FEATURE_REPEATED_FIELD_ENCODING, .accepts = need_packing},
    {.number = FEATURE_UTF8_VALIDATION, .accepts = need_utf8},
    {.number = FEATURE_MESSAGE_ENCODING, .accepts = need_delimiting},
    {.number = FEATURE_JSON_FORMAT, .accepts = need_json_format, .is_exemption = true},
    {.number = FEATURE_NAMING_STYLE, .accepts = need_naming_style, .is_exemption = true},
    {.number = FEATURE_DEFAULT_VISIBILITY, .accepts = need_visibility},
    {.number = FEATURE_PROTO_LIMITS, .accepts = need_limits, .is_exemption = true},
    {LANGUAGE_CPP, CPP_LEGACY_CLOSED_ENUM, .accepts = need_same_on_open_enum_fields},
    {LANGUAGE_CPP, CPP_STRING_TYPE, .accepts = need_string_type, .replaces_option = true},
    {LANGUAGE_CPP, CPP_ENUM_NAME_USES_STRING_VIEW, .accepts = need_same_on_enums},
    {LANGUAGE_JAVA, JAVA_LEGACY_CLOSED_ENUM, .accepts = need_same_on_open_enum_fields},
    {LANGUAGE_JAVA, JAVA_UTF8_VALIDATION, .accepts = need_java_utf8, .replaces_option = true},
    {LANGUAGE_JAVA, JAVA_NEST_IN_FILE_CLASS, .accepts = need_java_nesting},
    {LANGUAGE_GO, GO_LEGACY_UNMARSHAL_JSON_ENUM, .accepts = need_same_on_enums},
    {LANGUAGE_GO, GO_API_LEVEL, .accepts = need_go_api},
};

const size_t NEED_COUNT = COUNT_OF(NEEDS);
