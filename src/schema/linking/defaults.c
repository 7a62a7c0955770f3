// Default values: checked against the field's type, and spelled afresh as protoc records them.
#include "base/ascii.h"
#include "base/escape.h"
#include "base/number.h"
#include "schema/linking/linking.h"
#include "value/errors.h"

#include <math.h>

static bool is_decimal_number(Str text) {
  bool has_digit = false;
  for (size_t i = 0; i < text.size; i++) {
    has_digit |= ascii_is_digit(text.data[i]);
    if (!ascii_is_digit(text.data[i]) && !str_has_byte(STR(".eE+-"), text.data[i]))
      return false;
  }
  return has_digit;
}

// A descriptor holds any default as a string. This gives the token that source would have had.
static AstValue value_from_descriptor(Linker *l, const Field *field, AstValue value) {
  if (field->type == TYPE_BYTES) {
    Buffer decoded = {.arena = l->scratch};
    escape_decode(&decoded, value.text);
    value.text = buffer_view(&decoded);
  }
  if (field_class(field) == CLASS_STRING)
    return value;

  value.is_negative = str_starts_with(value.text, STR("-"));
  if (value.is_negative)
    value.text = str_drop(value.text, 1);

  uint64_t ignored;
  if (field_class(field) == CLASS_FLOATING && is_decimal_number(value.text))
    value.kind = VALUE_FLOAT;
  else
    value.kind = number_parse_integer(value.text, &ignored) ? VALUE_INTEGER : VALUE_WORD;
  return value;
}

bool value_magnitude(const AstValue *value, double *number) {
  uint64_t integer;
  if (value->kind == VALUE_INTEGER && number_parse_integer(value->text, &integer))
    *number = (double)integer;
  else if (value->kind == VALUE_FLOAT ||
           (value->kind == VALUE_INTEGER && value->text.data[0] != '0'))
    *number = number_parse_double(value->text);
  else if (value->kind == VALUE_WORD && (str_is(value->text, "inf") || str_is(value->text, "nan")))
    *number = str_is(value->text, "inf") ? (double)INFINITY : (double)NAN;
  else
    return false;
  return true;
}

static bool spell_floating(Buffer *out, const Field *field, const AstValue *value) {
  double number;
  if (!value_magnitude(value, &number))
    return false;

  number = value->is_negative ? -number : number;
  if (field->type == TYPE_FLOAT)
    number_append_float(out, number_narrow(number));
  else
    number_append_double(out, number);
  return true;
}

static bool report_mismatch(Linker *l, const Field *field, const AstValue *value) {
  return report_failure(l->reporter, value->span, "the default of %s \"%s\" must be %s",
                        TYPE_NAMES[field->type].data, field->base.name.data,
                        value_expectation(field));
}

static bool spell_integer(Linker *l, Buffer *out, const Field *field, const AstValue *value) {
  uint64_t magnitude;
  uint64_t ignored;
  if (value->kind != VALUE_INTEGER)
    return report_mismatch(l, field, value);
  if (!number_parse_integer(value->text, &magnitude) ||
      !scalar_from_integer(field->type, value->is_negative, magnitude, &ignored))
    return report_out_of_range(l->reporter, value->span, field);

  if (value->is_negative && magnitude)
    buffer_fill(out, '-', 1);
  number_append_unsigned(out, magnitude);
  return true;
}

static bool check_enum_default(Linker *l, const Field *field, const AstValue *value) {
  const EnumValue *named = enum_value_named(field->enum_type, value->text);
  if (!named)
    return report_unknown_enum_value(l->reporter, value->span, field->enum_type, value->text);

  link_add_reference(l, &named->base, value->span);
  return true;
}

static bool spell(Linker *l, Buffer *out, const Field *field, const AstValue *value) {
  bool is_word = value->kind == VALUE_WORD && !value->is_negative;
  switch (field_class(field)) {
  case CLASS_FLOATING:
    return spell_floating(out, field, value) || report_mismatch(l, field, value);
  case CLASS_STRING:
    if (field->type == TYPE_BYTES)
      escape_append(out, value->text);
    else
      buffer_append(out, value->text);
    return value->kind == VALUE_STRING || report_mismatch(l, field, value);
  case CLASS_BOOL:
    buffer_append(out, value->text);
    return (is_word && (str_is(value->text, "true") || str_is(value->text, "false"))) ||
           report_mismatch(l, field, value);
  case CLASS_ENUM:
    buffer_append(out, value->text);
    if (!is_word)
      return report_mismatch(l, field, value);
    return check_enum_default(l, field, value);
  default:
    return spell_integer(l, out, field, value);
  }
}

void resolve_default(Linker *l, Field *field, FieldExtras *extras) {
  AstValue value = field_syntax(field)->default_value->value;
  const char *fault = NULL;
  if (l->file->edition == EDITION_PROTO3)
    fault = "proto3 has no default values; remove this, or move to editions";
  else if (field_is_repeated(field))
    fault = "a repeated field or a map cannot have a default; remove it";
  else if (field_holds_message(field))
    fault = "a message field cannot have a default; remove it";

  if (fault) {
    report_error(l->reporter, value.span, "%s", fault);
    return;
  }

  if (link_is_from_descriptor(l))
    value = value_from_descriptor(l, field, value);
  l->bytes.size = 0;
  if (spell(l, &l->bytes, field, &value))
    extras->default_value = str_copy(l->arena, buffer_view(&l->bytes));
}
