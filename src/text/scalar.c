// Numbers, bools and enum values as the text format spells them.
#include "text/scalar.h"

#include "base/number.h"
#include "model/lookup.h"
#include "value/errors.h"
#include "value/scalar.h"

#include <math.h>

static COLD bool report_unexpected(Lexer *lexer, const Field *field) {
  Str what = str_format(lexer->reporter->arena, "%s for \"%s\"", value_expectation(field),
                        field->base.name.data);
  return lexer_expected(lexer, what.data);
}

static bool read_integer(Lexer *lexer, const Field *field, uint64_t *wire) {
  uint32_t start = lexer->token.span.start;
  bool is_negative = lexer_take(lexer, '-');
  if (lexer->token.kind != TOKEN_INTEGER)
    return report_unexpected(lexer, field);

  uint64_t magnitude;
  if (!number_parse_integer(lexer_text(lexer), &magnitude) ||
      !scalar_from_integer(field->type, is_negative, magnitude, wire)) {
    if (field->type == TYPE_BOOL)
      return report_unexpected(lexer, field);
    return report_out_of_range(lexer->reporter, (Span){start, lexer->token.span.end}, field);
  }
  lexer_next(lexer);
  return true;
}

static bool read_floating(Lexer *lexer, const Field *field, uint64_t *wire) {
  bool is_negative = lexer_take(lexer, '-');
  Str text = lexer_text(lexer);
  if (lexer->token.kind == TOKEN_INTEGER && text.size > 1 && text.data[0] == '0')
    return lexer_expected(lexer, "a decimal number");

  double value;
  if (lexer->token.kind == TOKEN_INTEGER || lexer->token.kind == TOKEN_FLOAT)
    value = number_parse_double(text);
  else if (str_equal_ignoring_case(text, STR("inf")) ||
           str_equal_ignoring_case(text, STR("infinity")))
    value = (double)INFINITY;
  else if (str_equal_ignoring_case(text, STR("nan")))
    value = (double)NAN;
  else
    return report_unexpected(lexer, field);

  // The sign is set as a bit, which a conversion need not keep for a NaN.
  *wire = scalar_from_double(field->type, value);
  if (is_negative)
    *wire |= UINT64_C(1) << (TYPE_TRAITS[field->type].bits - 1);
  lexer_next(lexer);
  return true;
}

static bool read_bool(Lexer *lexer, const Field *field, uint64_t *wire) {
  static const struct {
    const char *word;
    bool value;
  } WORDS[] = {{"false", false}, {"true", true}, {"False", false},
               {"True", true},   {"f", false},   {"t", true}};
  for (size_t i = 0; i < COUNT_OF(WORDS); i++) {
    if (lexer_take_word(lexer, WORDS[i].word)) {
      *wire = WORDS[i].value;
      return true;
    }
  }

  return lexer_at(lexer, '-') ? report_unexpected(lexer, field) : read_integer(lexer, field, wire);
}

static bool read_enum(Lexer *lexer, const Field *field, uint64_t *wire) {
  Span span = lexer->token.span;
  if (lexer->token.kind == TOKEN_WORD) {
    const EnumValue *value = enum_value_named(field->enum_type, lexer_text(lexer));
    if (!value)
      return report_unknown_enum_value(lexer->reporter, span, field->enum_type, lexer_text(lexer));
    *wire = (uint64_t)(int64_t)value->number;
    lexer_next(lexer);
    return true;
  }

  if (!read_integer(lexer, field, wire))
    return false;
  return !scalar_is_unknown_enum(field, *wire) ||
         report_unknown_enum_number(lexer->reporter, lexer_span_from(lexer, span.start),
                                    field->enum_type, (int32_t)*wire);
}

bool text_read_number(Lexer *lexer, const Field *field, uint64_t *wire) {
  switch (field_class(field)) {
  case CLASS_FLOATING:
    return read_floating(lexer, field, wire);
  case CLASS_BOOL:
    return read_bool(lexer, field, wire);
  case CLASS_ENUM:
    return read_enum(lexer, field, wire);
  default:
    return read_integer(lexer, field, wire);
  }
}
