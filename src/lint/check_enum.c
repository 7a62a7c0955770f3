// Rules on an enum's values.
#include "lint/checks.h"
#include "lint/spelling.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

static Str snake_name(Linter *l, const Element *enumeration) {
  return spelling_snake(l->scratch, enumeration->name, CASE_UPPER);
}

// The value's name without that of its enum.
static Str short_name(const Element *value) {
  return spelling_strip_prefix(value->name, value->parent->name);
}

static bool has_prefix(const Element *value) {
  return short_name(value).size < value->name.size;
}

static bool is_first(const Element *value) {
  return as_enum_value(value) == as_enum(value->parent)->values;
}

// Whether any word of a snake-case name is in a list that spaces separate.
static bool has_word_among(Str name, Str list) {
  for (Str word; str_split(&name, '_', &word);)
    for (Str rest = list, listed; str_split(&rest, ' ', &listed);)
      if (str_equal_ignoring_case(word, listed))
        return true;
  return false;
}

void lint_first_value_zero(Linter *l, const Element *element) {
  const EnumValue *first = as_enum(element)->values;
  if (first->number)
    lint_report(l, as_ast_enum_value(first->base.decl)->number_span,
                "the first value of enum \"%s\" is its default, but is not 0; put a zero first",
                element->name.data);
}

void lint_alias(Linter *l, const Element *element) {
  if (!options_number(element, OPTION_ALLOW_ALIAS))
    return;
  FOR_EACH_LINKED(const Decl, decl, element->decl->children)
    if (decl->kind == DECL_OPTION && ast_option_starts_with(decl->options, "allow_alias"))
      lint_report(l, decl->span, "enum \"%s\" allows aliases; give each value its own number",
                  element->name.data);
}

void lint_value_prefix(Linter *l, const Element *element) {
  Str prefix = snake_name(l, element->parent);
  if (!str_starts_with(element->name, prefix) || element->name.data[prefix.size] != '_')
    lint_report_name(l, "does not start with the name of its enum, \"%s_\"", prefix.data);
}

// An enum's values are mostly named alike, so one finding speaks for them all.
void lint_top_level_prefix(Linter *l, const Element *element) {
  if (element->parent->kind != KIND_PACKAGE)
    return;

  Str prefix = snake_name(l, element);
  const Element *first = NULL;
  unsigned count = 0;
  FOR_EACH(const EnumValue, value, as_enum(element)->values, as_enum(element)->value_count) {
    if (has_prefix(&value->base) || str_equal(value->base.name, prefix))
      continue;
    first = first ? first : &value->base;
    count++;
  }

  if (first)
    lint_report(l, element_name_span(first),
                "enum \"%s\" is at package level, so \"%s\"%s should start with \"%s_\"",
                element->name.data, first->name.data,
                count > 1 ? str_format(l->scratch, " and %u more", count - 1).data : "",
                prefix.data);
}

// A value may need its prefix: "2X" would be no name, and another's would clash.
void lint_nested_prefix(Linter *l, const Element *element) {
  const Element *scope = element_scope(element);
  Str name = short_name(element);
  if (scope->kind == KIND_MESSAGE && as_enum_value(element)->number && has_prefix(element) &&
      is_identifier(name) && !element_find_member(scope, name))
    lint_report_name(l, "repeats the name of its nested enum; call it \"%s\"", name.data);
}

static Str zero_suffix(const Linter *l) {
  return l->options->zero_value_suffix.size ? l->options->zero_value_suffix : STR("_UNSPECIFIED");
}

void lint_zero_suffix(Linter *l, const Element *element) {
  Str suffix = zero_suffix(l);
  if (!as_enum_value(element)->number && !str_ends_with(element->name, suffix))
    lint_report_name(l, "is zero, but does not end in \"%s\"", suffix.data);
}

void lint_zero_meaning(Linter *l, const Element *element) {
  static const Str NEUTRAL = STR_INIT("UNSPECIFIED UNKNOWN UNDEFINED UNSET INVALID NONE NO NOT "
                                      "DEFAULT OK NULL UNUSED UNRECOGNIZED UNINITIALIZED");
  if (!is_first(element) || as_enum_value(element)->number ||
      str_ends_with(element->name, zero_suffix(l)))
    return;

  if (!has_word_among(spelling_snake(l->scratch, element->name, CASE_UPPER), NEUTRAL))
    lint_report_name(l, "is what an unset field reads as; put \"%s%s\" first",
                     snake_name(l, element->parent).data, zero_suffix(l).data);
}

void lint_first_value_name(Linter *l, const Element *element) {
  static const Str USEFUL = STR_INIT("UNKNOWN NONE OK");
  if (!is_first(element))
    return;

  Str name = short_name(element);
  if ((has_prefix(element) && str_is(name, "UNSPECIFIED")) ||
      (!str_has_byte(name, '_') && has_word_among(name, USEFUL)))
    return;
  lint_report_name(l, "comes first, so it should be \"%s_UNSPECIFIED\"",
                   snake_name(l, element->parent).data);
}

void lint_unspecified_and_unknown(Linter *l, const Element *element) {
  const Element *first = &as_enum(element->parent)->values->base;
  Str name = short_name(element);
  if ((str_is(name, "UNKNOWN") && spelling_ends_with(first->name, STR("UNSPECIFIED"))) ||
      (str_is(name, "UNSPECIFIED") && str_is(short_name(first), "UNKNOWN")))
    lint_report_name(l, "says much the same as \"%s\"; keep only one, as the zero value",
                     first->name.data);
}

#define LANGUAGES "EN ENGLISH ES SPANISH FR FRENCH DE GERMAN JA JAPANESE ZH CHINESE"
#define MEDIA "JPEG JPG PNG GIF PDF JSON XML HTML MP3 MP4 MPEG"

// An enum's name may end in these words. If they have other meanings too, a value must be telling.
static const struct {
  Str ending;
  const char *standard;
  Str telling;
} STANDARD_CODES[] = {
    {STR_INIT("LANGUAGE_CODE"), "a BCP 47 language tag", STR_INIT("")},
    {STR_INIT("LOCALE"), "a BCP 47 language tag", STR_INIT("")},
    {STR_INIT("LANGUAGE"), "a BCP 47 language tag", STR_INIT(LANGUAGES)},
    {STR_INIT("COUNTRY"), "a CLDR region code", STR_INIT("")},
    {STR_INIT("COUNTRY_CODE"), "a CLDR region code", STR_INIT("")},
    {STR_INIT("REGION_CODE"), "a CLDR region code", STR_INIT("")},
    {STR_INIT("CURRENCY"), "an ISO 4217 currency code", STR_INIT("")},
    {STR_INIT("CURRENCY_CODE"), "an ISO 4217 currency code", STR_INIT("")},
    {STR_INIT("MIME_TYPE"), "an IANA media type", STR_INIT("")},
    {STR_INIT("MEDIA_TYPE"), "an IANA media type", STR_INIT(MEDIA)},
    {STR_INIT("CONTENT_TYPE"), "an IANA media type", STR_INIT(MEDIA)},
};

static bool has_telling_value(const Enum *enumeration, Str telling) {
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
    if (has_word_among(value->base.name, telling))
      return true;
  return !telling.size;
}

void lint_standard_code(Linter *l, const Element *element) {
  Str name = snake_name(l, element);
  for (size_t i = 0; i < COUNT_OF(STANDARD_CODES); i++)
    if (spelling_ends_with(name, STANDARD_CODES[i].ending) &&
        has_telling_value(as_enum(element), STANDARD_CODES[i].telling))
      lint_report_name(l, "seems to stand in for a standard; use a string that holds %s",
                       STANDARD_CODES[i].standard);
}
