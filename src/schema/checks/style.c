// What editions enforce through features: naming styles, size limits, and strict visibility.
#include "schema/checks/style.h"
#include "base/ascii.h"
#include "schema/checks/checks.h"

static bool is_title_case(Str name) {
  return ascii_is_upper(name.data[0]) && !str_has_byte(name, '_');
}

// An underscore must come before a letter, or else the name would not survive a trip through
// camel case.
static bool is_snake_case(Str name, bool (*is_letter)(char c)) {
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    if (c == '_' && !is_letter(name.data[i + 1]))
      return false;
    if (ascii_is_letter(c) && !is_letter(c))
      return false;
  }
  return is_letter(name.data[0]);
}

// A file is judged by its package.
static Str styled_name(const Element *element) {
  return element->kind == KIND_FILE ? element->file->package->full_name : element->name;
}

// The style that the element's name should have, or NULL if it has it.
static const char *missed_style(const Element *element) {
  Str name = styled_name(element);
  if (!name.size)
    return NULL;

  if (element->kind == KIND_FILE || element->kind == KIND_FIELD || element->kind == KIND_ONEOF)
    return is_snake_case(name, ascii_is_lower)
               ? NULL
               : "lower_snake_case, with a letter after each underscore";
  if (element->kind == KIND_ENUM_VALUE)
    return is_snake_case(name, ascii_is_upper)
               ? NULL
               : "UPPER_SNAKE_CASE, with a letter after each underscore";
  return is_title_case(name) ? NULL : "TitleCase, with no underscores";
}

static void check_name_style(Linker *l, const Element *element) {
  const char *style = missed_style(element);
  if (!style)
    return;

  bool is_file = element->kind == KIND_FILE;
  const char *noun = is_file ? "package" : element_noun(element);
  report_error(l->reporter, is_file ? l->file->package_span : element_name_span(element),
               "%s name \"%s\" must be %s; rename it, or set features.enforce_naming_style = "
               "STYLE_LEGACY",
               element->is_implied ? "map entry" : noun, styled_name(element).data, style);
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

static bool clashes_with_accessor(const Element *element, const Element **owner) {
  if (element->kind != KIND_FIELD && element->kind != KIND_ONEOF)
    return false;

  const Message *message =
      element->kind == KIND_FIELD ? field_owner(as_field(element)) : as_message(element->parent);
  *owner = message ? accessor_owner(message, element->name) : NULL;
  return *owner || str_is(element->name, "descriptor");
}

bool style_admits(const Element *element, unsigned style) {
  if (style == NAMING_STYLE_LEGACY)
    return true;
  if (missed_style(element))
    return false;

  const Element *owner;
  return style != NAMING_STYLE_2026 || !clashes_with_accessor(element, &owner);
}

static void check_name_is_free(Linker *l, const Element *element) {
  const Element *other;
  if (!clashes_with_accessor(element, &other))
    return;

  Diagnostic *error =
      report_error(l->reporter, element_name_span(element),
                   "%s name \"%s\" would clash with a generated accessor; rename it, or set "
                   "features.enforce_naming_style = STYLE2024",
                   element_noun(element), element->name.data);
  if (other)
    link_note(l, error, other, "the accessor is generated for this");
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
    check_limit(l, element, as_message(element)->field_count, LIMIT_ON_FIELDS, "fields");
    check_limit(l, element, as_message(element)->oneof_count, LIMIT_ON_ONEOFS, "oneofs");
  } else if (element->kind == KIND_ONEOF) {
    check_limit(l, element, as_oneof(element)->field_count, LIMIT_ON_ONEOF_FIELDS, "fields");
  } else if (element->kind == KIND_ENUM) {
    check_limit(l, element, as_enum(element)->value_count, LIMIT_ON_ENUM_VALUES, "values");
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
  unsigned style = features_get(element->features, FEATURE_NAMING_STYLE);
  // A failed option above it may have been the one that opts out.
  for (const Element *above = element; above; above = element_feature_parent(above))
    if (above->has_bad_options)
      return;

  if (style != NAMING_STYLE_LEGACY)
    check_name_style(l, element);
  if (style == NAMING_STYLE_2026)
    check_name_is_free(l, element);
  if (features_get(element->features, FEATURE_PROTO_LIMITS) == LIMITS_2026)
    check_limits(l, element);
  if (element->visibility == VISIBILITY_EXPORT &&
      features_get(element->features, FEATURE_DEFAULT_VISIBILITY) == DEFAULT_STRICT)
    check_nested_export(l, element);
}
