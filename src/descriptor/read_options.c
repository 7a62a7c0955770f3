// Turns each UninterpretedOption back into the statement that it came from.
#include "descriptor/read_options.h"

#include "base/number.h"
#include "base/scan.h"
#include "model/descriptor_numbers.h"
#include "wire/wire.h"

enum { PART_TEXT = 1, PART_IS_EXTENSION = 2 };

enum {
  UNINTERPRETED_NAME = 2,
  UNINTERPRETED_WORD,
  UNINTERPRETED_POSITIVE,
  UNINTERPRETED_NEGATIVE,
  UNINTERPRETED_DOUBLE,
  UNINTERPRETED_STRING,
  UNINTERPRETED_LITERAL,
};

static AstOptionPart *read_part(Arena *arena, Str bytes) {
  WireField text = {0};
  WireField is_extension = {0};
  wire_find(bytes, PART_TEXT, WIRE_BYTES, &text);
  wire_find(bytes, PART_IS_EXTENSION, WIRE_VARINT, &is_extension);

  AstOptionPart *part = ARENA_NEW(arena, AstOptionPart);
  *part = (AstOptionPart){.name = {text.bytes, NO_SPAN}, .is_extension = is_extension.value};
  return part;
}

static void read_value(Arena *arena, const WireField *field, AstValue *value) {
  Buffer text = {.arena = arena};
  switch (field->number) {
  case UNINTERPRETED_POSITIVE:
  case UNINTERPRETED_NEGATIVE:
    value->kind = VALUE_INTEGER;
    value->is_negative = field->number == UNINTERPRETED_NEGATIVE;
    number_append_unsigned(&text, value->is_negative ? 0 - field->value : field->value);
    break;
  case UNINTERPRETED_DOUBLE:
    value->is_negative = field->value >> 63;
    number_append_double(&text, number_bits_double(field->value & INT64_MAX));
    value->kind = ascii_is_digit(text.data[0]) ? VALUE_FLOAT : VALUE_WORD;
    break;
  case UNINTERPRETED_LITERAL:
    value->kind = VALUE_LITERAL;
    buffer_push(&text, '{');
    buffer_append(&text, field->bytes);
    buffer_push(&text, '}');
    break;
  default:
    value->kind = field->number == UNINTERPRETED_STRING ? VALUE_STRING : VALUE_WORD;
    buffer_append(&text, field->bytes);
    break;
  }
  value->text = scan_padded_copy(arena, buffer_view(&text));
}

// NULL if it has no name, too long a name, or no value.
static AstOption *read_statement(Arena *arena, Str bytes) {
  AstOption *option = ARENA_NEW(arena, AstOption);
  option->name_span = option->span = option->value.span = NO_SPAN;
  option->value.token_start = NO_OFFSET;

  AstOptionPart **next = &option->parts;
  unsigned part_count = 0;
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number == UNINTERPRETED_NAME) {
      *next = read_part(arena, field.bytes);
      next = &(*next)->next;
      part_count++;
    } else if (field.number >= UNINTERPRETED_WORD && field.number <= UNINTERPRETED_LITERAL) {
      read_value(arena, &field, &option->value);
    }
  }

  bool is_whole = !reader.failed && option->value.text.data;
  return is_whole && part_count && part_count <= DEEPEST_OPTION ? option : NULL;
}

void descriptor_read_options(Arena *arena, Reporter *reporter, Str bytes, Decl *decl) {
  Buffer interpreted = {.arena = arena};
  AstOption **next = &decl->options;
  WireReader reader = {.rest = bytes};
  for (WireField field; !reader.failed && wire_next(&reader, &field);) {
    if (field.number != OPTION_UNINTERPRETED || field.type != WIRE_BYTES) {
      wire_write_field(&interpreted, &field);
      continue;
    }

    *next = read_statement(arena, field.bytes);
    if (*next)
      next = &(*next)->next;
    else
      reader.failed = true;
  }

  if (reader.failed)
    report_error(reporter, NO_SPAN, "its descriptor has a malformed options message");

  Str *encoded = ARENA_NEW(arena, Str);
  *encoded = buffer_view(&interpreted);
  decl->encoded_options = encoded;
}
