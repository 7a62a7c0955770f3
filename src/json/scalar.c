// Any number may come in quotes, and an integer may have a fraction or an exponent if it is whole.
#include "json/scalar.h"

#include "base/json_string.h"
#include "base/number.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "value/errors.h"
#include "value/scalar.h"
#include "json/text.h"

#include <math.h>

// ---- Reading ----

static bool is_number(const JsonLexer *lexer, Str text) {
  return lexer->token == JSON_NUMBER ||
         (lexer->token == JSON_STRING && text.size && json_number_size(text) == text.size);
}

static COLD bool report_mismatch(const JsonLexer *lexer, const Field *field, Str text) {
  if (lexer->token != JSON_STRING)
    return json_expected(lexer, value_expectation(field));
  return report_failure(lexer->reporter, lexer->span, "expected %s, but found the string \"%s\"",
                        value_expectation(field),
                        str_clip(lexer->reporter->arena, text, LONGEST_QUOTED_TOKEN).data);
}

static bool read_integer(const JsonLexer *lexer, const Field *field, Str text, uint64_t *wire) {
  if (!is_number(lexer, text))
    return report_mismatch(lexer, field, text);

  bool is_negative = text.data[0] == '-';
  uint64_t magnitude;
  JsonInteger result = json_parse_integer(str_drop(text, is_negative), &magnitude);
  if (result == JSON_INTEGER_FRACTIONAL)
    return report_mismatch(lexer, field, text);

  if (!magnitude)
    is_negative = false; // -0 suits an unsigned field too.
  if (result == JSON_INTEGER_HUGE ||
      !scalar_from_integer(field->type, is_negative, magnitude, wire))
    return report_out_of_range(lexer->reporter, lexer->span, field);
  return true;
}

static bool read_floating(const JsonLexer *lexer, const Field *field, Str text, uint64_t *wire) {
  bool is_negative = str_starts_with(text, STR("-"));
  Str magnitude = str_drop(text, is_negative);

  double value;
  if (is_number(lexer, text)) {
    value = field->type == TYPE_FLOAT ? (double)number_parse_float(magnitude)
                                      : number_parse_double(magnitude);
    if (isinf(value))
      return report_failure(lexer->reporter, lexer->span,
                            "this is out of range for %s \"%s\"; for infinity, write \"Infinity\"",
                            TYPE_NAMES[field->type].data, field->base.name.data);
  } else if (lexer->token == JSON_STRING && str_is(magnitude, "Infinity")) {
    value = (double)INFINITY;
  } else if (lexer->token == JSON_STRING && str_is(text, "NaN")) {
    value = (double)NAN;
  } else {
    return report_mismatch(lexer, field, text);
  }

  *wire = scalar_from_double(field->type, is_negative ? -value : value);
  return true;
}

static bool read_bool(const JsonLexer *lexer, const Field *field, Str text, uint64_t *wire) {
  if (lexer->token != JSON_TRUE && lexer->token != JSON_FALSE)
    return report_mismatch(lexer, field, text);
  *wire = lexer->token == JSON_TRUE;
  return true;
}

static JsonScalarResult read_enum(const JsonScalars *s, const Field *field, Str text,
                                  uint64_t *wire) {
  const JsonLexer *lexer = s->lexer;
  const Enum *enumeration = field->enum_type;
  const EnumValue *value =
      lexer->token == JSON_STRING ? json_names_find_value(s->names, enumeration, text) : NULL;
  *wire = value ? (uint64_t)(int64_t)value->number : 0;
  if (value || (lexer->token == JSON_NULL && json_is_null_enum(enumeration)))
    return JSON_SCALAR_READ;

  bool is_name = lexer->token == JSON_STRING && !is_number(lexer, text);
  if (!is_name && !read_integer(lexer, field, text, wire))
    return JSON_SCALAR_FAILED;
  if (!is_name && !scalar_is_unknown_enum(field, *wire))
    return JSON_SCALAR_READ;

  if (s->ignores_unknown)
    return JSON_SCALAR_IGNORED;
  if (is_name)
    report_unknown_enum_value(lexer->reporter, lexer->span, enumeration, text);
  else
    report_unknown_enum_number(lexer->reporter, lexer->span, enumeration, (int32_t)*wire);
  return JSON_SCALAR_FAILED;
}

JsonScalarResult json_read_scalar(const JsonScalars *scalars, const Field *field, uint64_t *wire) {
  const JsonLexer *lexer = scalars->lexer;
  Str text = json_token_text(lexer, scalars->spill);
  bool is_read;
  switch (field_class(field)) {
  case CLASS_ENUM:
    return read_enum(scalars, field, text, wire);
  case CLASS_FLOATING:
    is_read = read_floating(lexer, field, text, wire);
    break;
  case CLASS_BOOL:
    is_read = read_bool(lexer, field, text, wire);
    break;
  default:
    is_read = read_integer(lexer, field, text, wire);
  }
  return is_read ? JSON_SCALAR_READ : JSON_SCALAR_FAILED;
}

bool json_read_number_key(const JsonScalars *scalars, const Field *key, uint64_t *wire) {
  Str text = json_token_text(scalars->lexer, scalars->spill);
  if (key->type != TYPE_BOOL)
    return read_integer(scalars->lexer, key, text, wire);

  if (!str_is(text, "true") && !str_is(text, "false"))
    return report_mismatch(scalars->lexer, key, text);
  *wire = str_is(text, "true");
  return true;
}

// ---- Writing ----

static void append_floating(Buffer *out, FieldType type, uint64_t wire) {
  double value = scalar_to_double(type, wire);
  if (isfinite(value))
    json_append_floating(out, value, type == TYPE_FLOAT);
  else if (isnan(value))
    buffer_append(out, STR("\"NaN\""));
  else
    buffer_append(out, value > 0 ? STR("\"Infinity\"") : STR("\"-Infinity\""));
}

static void append_enum(Buffer *out, const Enum *enumeration, uint64_t wire, bool as_number) {
  const EnumValue *value = enum_value_numbered(enumeration, (int32_t)wire);
  if (!wire && json_is_null_enum(enumeration)) {
    buffer_append(out, STR("null"));
  } else if (!value || as_number) {
    scalar_append_integer(out, TYPE_ENUM, wire);
  } else {
    Str string = value->base.options ? options_json_string(value) : (Str){0};
    json_append_string(out, string.data ? string : value->base.name);
  }
}

void json_append_quoted_integer(Buffer *out, FieldType type, uint64_t wire) {
  buffer_push(out, '"');
  scalar_append_integer(out, type, wire);
  buffer_push(out, '"');
}

void json_append_scalar(Buffer *out, const Field *field, uint64_t wire, bool prints_enum_numbers) {
  if (field->type == TYPE_ENUM)
    append_enum(out, field->enum_type, wire, prints_enum_numbers);
  else if (field_class(field) == CLASS_FLOATING)
    append_floating(out, field->type, wire);
  else if (TYPE_TRAITS[field->type].bits == 64)
    json_append_quoted_integer(out, field->type, wire); // JavaScript would round a bare one.
  else
    scalar_append_integer(out, field->type, wire);
}
