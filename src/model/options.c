// Standard options come first in the retained form, merged, so a short scan finds any of them.
#include "model/options.h"

#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"

enum {
  SUPPORT_INTRODUCED = 1,
  SUPPORT_DEPRECATED,
  SUPPORT_WARNING,
  SUPPORT_REMOVED,
  SUPPORT_ERROR
};
enum { JSON_STRING = 1 };

const OptionsLayout OPTIONS_LAYOUTS[KIND_COUNT] = {
    [KIND_FILE] = {STR_INIT("FileOptions"), FILE_OPTIONS, 50},
    [KIND_EXTENSION_RANGE] = {STR_INIT("ExtensionRangeOptions"), RANGE_OPTIONS, 50},
    [KIND_MESSAGE] = {STR_INIT("MessageOptions"), MESSAGE_OPTIONS, 12},
    [KIND_FIELD] = {STR_INIT("FieldOptions"), FIELD_OPTIONS, 21},
    [KIND_ONEOF] = {STR_INIT("OneofOptions"), ONEOF_OPTIONS, 1},
    [KIND_ENUM] = {STR_INIT("EnumOptions"), ENUM_OPTIONS, 7},
    [KIND_ENUM_VALUE] = {STR_INIT("EnumValueOptions"), ENUM_VALUE_OPTIONS, 2},
    [KIND_SERVICE] = {STR_INIT("ServiceOptions"), SERVICE_OPTIONS, 34},
    [KIND_METHOD] = {STR_INIT("MethodOptions"), METHOD_OPTIONS, 35},
};

const Message *options_message_in(const File *standard, ElementKind kind) {
  return as_message(file_find_top_level(standard, OPTIONS_LAYOUTS[kind].message_name));
}

Str options_features(const Element *element) {
  WireField found = {0};
  options_find(element, OPTIONS_LAYOUTS[element->kind].features_number, WIRE_BYTES, &found);
  return found.bytes;
}

// A field of a submessage, which may be spread over several records.
static bool find_inner(Str message, uint32_t outer, uint32_t inner, WireType type,
                       WireField *found) {
  bool is_present = false;
  WireReader reader = {.rest = message};
  for (WireField part; wire_next(&reader, &part);)
    if (part.number == outer && part.type == WIRE_BYTES)
      is_present |= wire_find(part.bytes, inner, type, found);
  return is_present;
}

bool options_own_feature(const Element *element, uint32_t language, uint32_t number,
                         uint64_t *value) {
  Str features = options_features(element);
  WireField found;
  bool is_set = language ? find_inner(features, language, number, WIRE_VARINT, &found)
                         : wire_find(features, number, WIRE_VARINT, &found);
  if (!is_set)
    return false;

  *value = found.value;
  return true;
}

const Element *options_find_feature(const Element *element, uint32_t language, uint32_t number,
                                    uint64_t *value) {
  while (element && !options_own_feature(element, language, number, value))
    element = element_feature_parent(element);
  return element;
}

Str options_feature_default_text(const Field *feature, Edition edition) {
  Str text = {0};
  uint64_t newest = 0;
  WireReader reader = {.rest = options_retained(&feature->base)};
  for (WireField entry, since, spelled; wire_next(&reader, &entry);) {
    if (entry.number == OPTION_EDITION_DEFAULTS &&
        wire_find(entry.bytes, DEFAULT_EDITION, WIRE_VARINT, &since) &&
        wire_find(entry.bytes, DEFAULT_VALUE, WIRE_BYTES, &spelled) && since.value <= edition &&
        since.value >= newest) {
      newest = since.value;
      text = spelled.bytes;
    }
  }
  return text;
}

bool options_feature_default(const Field *feature, Edition edition, uint64_t *value) {
  Str text = options_feature_default_text(feature, edition);
  if (feature->type != TYPE_ENUM) {
    *value = str_is(text, "true");
    return *value || str_is(text, "false");
  }

  const EnumValue *named = enum_value_named(feature->enum_type, text);
  *value = named ? (uint64_t)(int64_t)named->number : 0;
  return named != NULL;
}

bool options_lifetime(const Element *element, Lifetime *lifetime) {
  WireField support;
  uint32_t number = element->kind == KIND_FIELD ? OPTION_FIELD_SUPPORT : OPTION_VALUE_SUPPORT;
  if (!options_find(element, number, WIRE_BYTES, &support))
    return false;

  WireReader reader = {.rest = support.bytes};
  for (WireField part; wire_next(&reader, &part);) {
    if (part.number == SUPPORT_INTRODUCED)
      lifetime->introduced = (Edition)part.value;
    else if (part.number == SUPPORT_DEPRECATED)
      lifetime->deprecated = (Edition)part.value;
    else if (part.number == SUPPORT_REMOVED)
      lifetime->removed = (Edition)part.value;
    else if (part.number == SUPPORT_WARNING)
      lifetime->deprecation_warning = part.bytes;
    else if (part.number == SUPPORT_ERROR)
      lifetime->removal_error = part.bytes;
  }
  return true;
}

bool options_allow_target(const Field *option, ElementKind kind) {
  bool has_targets = false;
  WireReader reader = {.rest = options_retained(&option->base)};
  for (WireField target; wire_next(&reader, &target);) {
    if (target.number != OPTION_TARGETS || target.type != WIRE_VARINT)
      continue;
    if (target.value == kind)
      return true;
    has_targets = true;
  }
  return !has_targets;
}

Str options_json_string(const EnumValue *value) {
  WireField found = {0};
  find_inner(options_retained(&value->base), OPTION_VALUE_JSON, JSON_STRING, WIRE_BYTES, &found);
  return found.bytes;
}
