// Enums: the first value, aliases, values that generators would give one name, and JSON strings.
#include "base/ascii.h"
#include "base/number.h"
#include "schema/checks/checks.h"

static Span number_span(const EnumValue *value) {
  return as_ast_enum_value(value->base.decl)->number_span;
}

// Open enums decode a missing value as 0, so 0 has to be the default.
static void check_first_value_is_zero(Linker *l, const Enum *enumeration) {
  const EnumValue *first = &enumeration->values[0];
  if (!first->number || enum_is_closed(enumeration) || enumeration->base.has_bad_options)
    return;

  const EnumValue *zero = enum_value_numbered(enumeration, 0);
  report_error(
      l->reporter, number_span(first),
      "the first value of enum \"%s\" must be 0, as it is the default; %s %s above this one",
      enumeration->base.name.data, zero ? "move" : "add a value",
      zero ? zero->base.name.data : "numbered 0");
}

static void check_aliases(Linker *l, const Enum *enumeration) {
  const Element *base = &enumeration->base;
  bool allows_aliases = options_number(base, OPTION_ALLOW_ALIAS) || base->has_bad_options;
  bool has_alias = false;
  const EnumValue *holder = enum_sorted_value(enumeration, 0);
  for (uint32_t i = 1; i < enumeration->value_count; i++) {
    const EnumValue *value = enum_sorted_value(enumeration, i);
    if (value->number != holder->number) {
      holder = value;
      continue;
    }

    has_alias = true;
    if (allows_aliases || str_equal(value->base.name, holder->base.name))
      continue;
    Diagnostic *error =
        report_error(l->reporter, number_span(value),
                     "number %d is used twice in enum \"%s\"; choose another, or add: option "
                     "allow_alias = true;",
                     (int)value->number, link_name(l, base));
    report_note(l->reporter, error, l->file->source, number_span(holder), "%s has it already",
                holder->base.name.data);
  }

  const AstOption *option =
      link_is_from_descriptor(l) ? NULL : ast_find_option(base->decl, "allow_alias");
  if (!option || !option->path)
    return;
  if (!str_is(option->value.text, "true"))
    report_error(l->reporter, option->name_span, "allow_alias = false has no effect; remove it");
  else if (!has_alias)
    report_error(l->reporter, option->name_span,
                 "no two values of \"%s\" share a number; remove allow_alias", base->name.data);
}

// Ignores case and underscores. A value that is nothing but the prefix stays whole.
static Str without_enum_prefix(Str value, Str prefix) {
  size_t at = 0;
  for (size_t i = 0; i < prefix.size; i++) {
    if (prefix.data[i] == '_')
      continue;
    while (value.data[at] == '_')
      at++;
    if (ascii_lower(value.data[at++]) != ascii_lower(prefix.data[i]))
      return value;
  }

  while (value.data[at] == '_')
    at++;
  return at < value.size ? str_drop(value, at) : value;
}

static Str pascal_case(Arena *arena, Str name) {
  char *result = arena_alloc(arena, name.size + 1);
  size_t size = 0;
  bool starts_word = true;
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    if (c != '_')
      result[size++] = (char)(starts_word ? ascii_upper(c) : ascii_lower(c));
    starts_word = c == '_';
  }
  return (Str){result, size};
}

// Generators for several languages drop the enum's name from its values, and change their case.
static void check_values_look_different(Linker *l, const Enum *enumeration) {
  const Element *base = &enumeration->base;
  bool is_lenient =
      l->file->edition == EDITION_PROTO2 && options_number(base, OPTION_ENUM_LEGACY_JSON);

  StrMap seen = {0};
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    Str look = pascal_case(l->scratch, without_enum_prefix(value->base.name, base->name));
    const EnumValue *first = str_map_add(l->scratch, &seen, look, value);
    if (!first || first->number == value->number || str_equal(first->base.name, value->base.name))
      continue;

    Str message = str_format(l->scratch,
                             "values %s and %s would both become \"%.*s\" in generated code; "
                             "rename one, or give them one number",
                             first->base.name.data, value->base.name.data, STR_ARG(look));
    Span span = element_name_span(&value->base);
    Diagnostic *clash = is_lenient ? report_warning(l->reporter, WARNING_SIMILAR_ENUM_VALUES, span,
                                                    "%s", message.data)
                                   : report_error(l->reporter, span, "%s", message.data);
    link_note(l, clash, &first->base, "the other value is here");
  }
}

static bool reads_as_other_number(Str text, int32_t own) {
  text = str_trim(text);
  bool is_negative = str_starts_with(text, STR("-"));
  if (is_negative || str_starts_with(text, STR("+")))
    text = str_drop(text, 1);

  while (text.size > 1 && text.data[0] == '0' && ascii_is_digit(text.data[1]))
    text = str_drop(text, 1);

  uint64_t magnitude;
  uint64_t wire;
  return (text.size == 1 || !str_starts_with(text, STR("0"))) &&
         number_parse_integer(text, &magnitude) &&
         scalar_from_integer(TYPE_INT32, is_negative, magnitude, &wire) && (int32_t)wire != own;
}

static bool has_json_option(const EnumValue *value) {
  WireField option;
  return options_find(&value->base, OPTION_VALUE_JSON, WIRE_BYTES, &option);
}

static const char *json_string_fault(Linker *l, const EnumValue *value, StrMap *seen) {
  const Enum *enumeration = as_enum(value->base.parent);
  Str text = options_json_string(value);
  const EnumValue *alias = enum_value_numbered(enumeration, value->number);
  Str alias_text = options_json_string(alias);
  bool is_same =
      text.data && alias_text.data ? str_equal(text, alias_text) : !text.data && !alias_text.data;
  if (!is_same)
    return str_format(l->scratch, "differs from that of its alias %s", alias->base.name.data).data;

  if (!has_json_option(value)) // Without a string, the option still claims the empty one.
    return NULL;
  text = text.data ? text : STR("");
  if (str_has_byte(text, '\0'))
    return "holds a NUL";
  if (reads_as_other_number(text, value->number))
    return "reads as another number";

  const EnumValue *rivals[] = {str_map_add(l->scratch, seen, text, value),
                               enum_value_named(enumeration, text)};
  for (size_t i = 0; i < COUNT_OF(rivals); i++)
    if (rivals[i] && rivals[i]->number != value->number)
      return str_format(l->scratch, "already stands for %s", rivals[i]->base.name.data).data;
  return NULL;
}

static void check_json_strings(Linker *l, const Enum *enumeration) {
  bool has_any = false;
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
    has_any |= has_json_option(value);

  if (!has_any)
    return;

  StrMap seen = {0};
  for (uint32_t i = 0; i < enumeration->value_count; i++) {
    const Element *value = &enumeration->values[i].base;
    const char *fault = json_string_fault(l, as_enum_value(value), &seen);
    if (fault)
      link_option_error(l, value, "json", "the JSON string of %s %s; change it", value->name.data,
                        fault);
  }
}

void check_enum(Linker *l, const Enum *enumeration) {
  check_enum_numbers(l, enumeration);
  if (!enumeration->value_count) {
    report_error(l->reporter, element_name_span(&enumeration->base),
                 "enum \"%s\" has no values; give it at least one", enumeration->base.name.data);
    return;
  }

  check_first_value_is_zero(l, enumeration);
  check_aliases(l, enumeration);
  check_values_look_different(l, enumeration);
  check_json_strings(l, enumeration);
}
