// The value after an option's `=`. Inside braces the text format takes over, with laxer rules.
#include "base/number.h"
#include "schema/linking/linking.h"
#include "schema/options/statement.h"
#include "text/reader.h"
#include "value/errors.h"

#include <math.h>

static const Element *literal_scope(const Linker *l, const Message *within, bool is_type) {
  return is_type ? &l->shared->root->base : within->base.parent;
}

static const Element *find_in_literal(void *context, const Message *within, Str name,
                                      bool is_type) {
  Linker *l = context;
  Word word = {str_copy(l->scratch, name), NO_SPAN};
  return link_find(l, literal_scope(l, within, is_type), word, false);
}

static void report_in_literal(void *context, const Message *within, Word name, bool is_type) {
  Linker *l = context;
  name.text = str_copy(l->scratch, name.text);
  link_report_unknown(l, literal_scope(l, within, is_type), name,
                      is_type ? WANTED_MESSAGE : WANTED_EXTENSION);
}

static void refer_in_literal(void *context, const Element *element, Span span) {
  link_add_reference(context, element, span);
}

static bool read_literal(Linker *l, const Field *field, const AstValue *value, Str *bytes) {
  // From a descriptor, the literal is a text of its own.
  uint32_t start = value->token_start == NO_OFFSET ? 0 : value->token_start;
  Span inside = {start + 1, start + (uint32_t)value->text.size - 1};
  TextReader reader = {.builder = &l->builder, .lookup = find_in_literal, .context = l};
  reader.report_unknown = report_in_literal;
  if (l->shared->records_references && value->token_start != NO_OFFSET)
    reader.add_reference = refer_in_literal;
  reader.spill.arena = l->scratch;

  lexer_start(&reader.lexer, value->text.data - start, inside, DIALECT_LITERAL, l->reporter);
  return text_read(&reader, field->message_type, bytes);
}

// Unlike in a literal, an integer is rounded once, -0 is 0, a NaN has no sign, and the value
// halfway past the largest float is infinity.
static bool read_floating(const Field *field, const AstValue *value, uint64_t *wire) {
  uint64_t integer;
  bool is_integer = value->kind == VALUE_INTEGER && number_parse_integer(value->text, &integer);
  // Past 64 bits with its sign, protoc holds it as a double.
  bool rounds_once = field->type == TYPE_FLOAT && is_integer &&
                     (!value->is_negative || integer <= (uint64_t)INT64_MAX + 1);
  double number;
  if (rounds_once)
    number = (double)(float)integer;
  else if (!value_magnitude(value, &number))
    return false;
  if (value->is_negative && !isnan(number) && !(is_integer && !integer))
    number = -number;
  *wire = field->type == TYPE_FLOAT ? number_float_bits((float)number) : number_double_bits(number);
  return true;
}

static bool read_enum(Linker *l, const Field *field, const AstValue *value, uint64_t *wire) {
  const EnumValue *named = enum_value_named(field->enum_type, value->text);
  if (!named)
    return report_unknown_enum_value(l->reporter, value->span, field->enum_type, value->text);

  link_add_reference(l, &named->base, value->span);
  bitset_add(l->arena, &l->visible.used, named->base.file->id);
  *wire = (uint64_t)(int64_t)named->number;
  return true;
}

bool interpret_value(Linker *l, const Field *field, const AstValue *value, WireField *wire) {
  *wire = (WireField){.number = (uint32_t)field->number, .type = field_wire_type(field)};
  ScalarClass scalar_class = field_class(field);
  bool is_word = value->kind == VALUE_WORD && !value->is_negative;
  uint64_t magnitude;
  if (scalar_class == CLASS_STRING && value->kind == VALUE_STRING) {
    wire->bytes = value->text;
    return true;
  }
  if (scalar_class == CLASS_MESSAGE && value->kind == VALUE_LITERAL)
    return read_literal(l, field, value, &wire->bytes);
  if (scalar_class == CLASS_ENUM && is_word)
    return read_enum(l, field, value, &wire->value);
  if (scalar_class == CLASS_BOOL && is_word &&
      (str_is(value->text, "true") || str_is(value->text, "false"))) {
    wire->value = str_is(value->text, "true");
    return true;
  }
  if (scalar_class == CLASS_FLOATING && read_floating(field, value, &wire->value))
    return true;
  if ((scalar_class == CLASS_SIGNED || scalar_class == CLASS_UNSIGNED) &&
      value->kind == VALUE_INTEGER)
    return (number_parse_integer(value->text, &magnitude) &&
            scalar_from_integer(field->type, value->is_negative, magnitude, &wire->value)) ||
           report_out_of_range(l->reporter, value->span, field);
  return report_failure(
      l->reporter, value->span, "the value of option \"%s\" must be %s%s", field->base.name.data,
      value_expectation(field),
      value->kind == VALUE_STRING && scalar_class != CLASS_MESSAGE ? ", without quotes" : "");
}
