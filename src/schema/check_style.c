// What editions enforce through features: naming styles, size limits, and strict visibility.
#include "base/ascii.h"
#include "schema/checks.h"

enum { MOST_FIELDS = 1500, MOST_ONEOFS = 1000, MOST_ONEOF_FIELDS = 1200, MOST_ENUM_VALUES = 1700 };

static bool is_title_case(Str name) {
  return ascii_is_upper(name.data[0]) && !str_has_byte(name, '_');
}

// An underscore must come before a letter, or else the name would not survive a trip through
// camel case.
static bool is_snake_case(Str name, bool (*is_letter)(char c)) {
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    if (c == '_' ? !is_letter(name.data[i + 1]) : ascii_is_letter(c) && !is_letter(c))
      return false;
  }
  return is_letter(name.data[0]);
}

static void check_name_style(Linker *l, const Element *element) {
  static const char LOWER[] = "lower_snake_case, with a letter after each underscore";
  Str name = element->name;
  const char *noun = element_noun(element);
  Span span = element_name_span(element);
  const char *style = NULL;
  if (element->kind == KIND_FILE) {
    name = l->file->package->full_name;
    noun = "package";
    span = l->file->package_span;
    style = name.size && !is_snake_case(name, ascii_is_lower) ? LOWER : NULL;
  } else if (element->kind == KIND_FIELD || element->kind == KIND_ONEOF) {
    style = is_snake_case(name, ascii_is_lower) ? NULL : LOWER;
  } else if (element->kind == KIND_ENUM_VALUE) {
    if (!is_snake_case(name, ascii_is_upper))
      style = "UPPER_SNAKE_CASE, with a letter after each underscore";
  } else if (element->kind != KIND_EXTENSION_RANGE && !is_title_case(name)) {
    style = "TitleCase, with no underscores";
  }
  if (style)
    report_error(l->reporter, span,
                 "%s name \"%s\" must be %s; rename it, or set features.enforce_naming_style = "
                 "STYLE_LEGACY",
                 element->is_implied ? "map entry" : noun, name.data, style);
}

// The field or oneof whose accessors would have this name in generated code.
static const Element *accessor_owner(const Message *message, Str name) {
  static const struct {
    Str prefix, suffix;
  } ACCESSORS[] = {
      {STR_INIT("has_"), STR_INIT("")},   {STR_INIT("get_"), STR_INIT("")},
      {STR_INIT("set_"), STR_INIT("")},   {STR_INIT("clear_"), STR_INIT("")},
      {STR_INIT(""), STR_INIT("_value")},
  };
  for (size_t i = 0; i < COUNT_OF(ACCESSORS); i++) {
    if (!str_starts_with(name, ACCESSORS[i].prefix) || !str_ends_with(name, ACCESSORS[i].suffix))
      continue;
    Str stem =
        str_drop(str_take(name, name.size - ACCESSORS[i].suffix.size), ACCESSORS[i].prefix.size);
    const Element *other = element_find_member(&message->base, stem);
    if (other && (other->kind == KIND_ONEOF || message_field_named(message, stem)))
      return other;
  }
  return NULL;
}

static void check_name_is_free(Linker *l, const Element *element) {
  const Message *message =
      element->kind == KIND_FIELD ? field_owner(as_field(element)) : as_message(element->parent);
  const Element *other = message ? accessor_owner(message, element->name) : NULL;
  if (!other && !str_is(element->name, "descriptor"))
    return;
  report_error(l->reporter, element_name_span(element),
               "%s name \"%s\" would clash with a generated accessor; rename it, or set "
               "features.enforce_naming_style = STYLE2024",
               element_noun(element), element->name.data);
  if (other)
    link_note(l, other, "the accessor is generated for this");
}

static void check_limit(Linker *l, const Element *element, uint32_t count, uint32_t limit,
                        const char *things) {
  if (count > limit)
    report_error(l->reporter, element_name_span(element),
                 "%s \"%s\" has %u %s, and the limit is %u; split it, or set "
                 "features.enforce_proto_limits = LEGACY_NO_EXPLICIT_LIMITS on it",
                 element_noun(element), element->name.data, (unsigned)count, things,
                 (unsigned)limit);
}

static void check_limits(Linker *l, const Element *element) {
  if (element->kind == KIND_MESSAGE) {
    check_limit(l, element, as_message(element)->field_count, MOST_FIELDS, "fields");
    check_limit(l, element, as_message(element)->oneof_count, MOST_ONEOFS, "oneofs");
  } else if (element->kind == KIND_ONEOF) {
    check_limit(l, element, as_oneof(element)->field_count, MOST_ONEOF_FIELDS, "fields");
  } else if (element->kind == KIND_ENUM) {
    check_limit(l, element, as_enum(element)->value_count, MOST_ENUM_VALUES, "values");
  }
}

// A message that exists only to give an enum's values a scope.
static bool is_enum_namespace(const Message *message) {
  const RangeList *reserved = &message->reserved->ranges;
  return message->base.parent->kind == KIND_PACKAGE && !element_is_exported(&message->base) &&
         reserved->count == 1 && reserved->items[0].first == 1 &&
         reserved->items[0].last == LARGEST_FIELD_NUMBER;
}

static void check_nested_export(Linker *l, const Element *element) {
  if (element->parent->kind != KIND_MESSAGE ||
      (element->kind == KIND_ENUM && is_enum_namespace(as_message(element->parent))))
    return;
  report_error(
      l->reporter, element_name_span(element),
      "a nested %s cannot be exported under STRICT visibility; move \"%s\" to the top level",
      element_noun(element), element->name.data);
}

void check_style(Linker *l, const Element *element) {
  // A failed option above it may have been the one that opts out.
  for (const Element *above = element; above; above = element_feature_parent(above))
    if (above->has_bad_options)
      return;
  unsigned style = features_get(element->features, FEATURE_NAMING_STYLE);
  if (style != NAMING_STYLE_LEGACY)
    check_name_style(l, element);
  if (style == NAMING_STYLE_2026 && (element->kind == KIND_FIELD || element->kind == KIND_ONEOF))
    check_name_is_free(l, element);
  if (features_get(element->features, FEATURE_PROTO_LIMITS) == LIMITS_2026)
    check_limits(l, element);
  if (element->visibility == VISIBILITY_EXPORT &&
      features_get(element->features, FEATURE_DEFAULT_VISIBILITY) == DEFAULT_STRICT)
    check_nested_export(l, element);
}
