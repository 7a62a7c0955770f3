// The text format, read straight into a Builder. There is no tree: the schema guides the parse.
//
//   field   = ( word values | bracketed_name values | any ) [ ";" | "," ]
//   values  = [ ":" ] ( value | "[" [ value { "," value } ] "]" )    Only a message may drop ":".
//   any     = "[" type_url "]" [ ":" ] message
//   message = "{" { field } "}" | "<" { field } ">"
//
// Messages nest further than a thread's stack would hold, so nothing recurses. One loop reads a
// field of the innermost open message, or closes that message. A field whose value is a message
// stops after the opening bracket, and closing the message does the rest:
//
//   lines: [{ sku: "a" }, { sku: "b" }];
//   ^^^^^^^^^                              read_field() opens the first message
//             ^^^^^^^^                     read_field()
//                      ^^^^                close_message() finds the comma, and opens the second
//                           ^^^^^^^^       read_field()
//                                    ^^^   close_message() ends the list and the field
#include "text/reader.h"

#include "base/ascii.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "text/scalar.h"
#include "text/skip.h"
#include "text/tokens.h"
#include "value/errors.h"

typedef enum SMALL_ENUM MessagePlace { PLACE_FIELD, PLACE_LIST, PLACE_ANY } MessagePlace;

struct OpenMessage {
  const Field *field;
  const Message *outer; // The type of the message around it.
  Span opening;
  char closer;
  MessagePlace place;
  bool outer_sorts_maps, outer_has_warned; // Kept only for PLACE_ANY.
};

static const char *name_of(const TextReader *r, const Element *element) {
  return element_full_name(r->lexer.reporter->arena, element);
}

// ---- References ----

static void refer_to_enum_value(TextReader *r, const Field *field) {
  const EnumValue *value = enum_value_named(field->enum_type, lexer_text(&r->lexer));
  if (value)
    r->add_reference(r->context, &value->base, r->lexer.token.span);
}

static void refer_in_brackets(TextReader *r, const Element *element, Span brackets) {
  if (!r->add_reference)
    return;
  const char *text = r->lexer.text;
  Str inside = str_between(text + brackets.start + 1, text + brackets.end - 1);
  Str name = str_trim(str_after_last(inside, '/'));
  uint32_t start = (uint32_t)(name.data - text);
  r->add_reference(r->context, element, (Span){start, start + (uint32_t)name.size});
}

static void refer_to_field(TextReader *r, const Field *field, Word name) {
  bool goes_by_type = !str_equal(name.text, field->base.name);
  r->add_reference(r->context, goes_by_type ? field->named_type : &field->base, name.span);
}

// ---- Messages ----

static bool check_required(TextReader *r, Span opening) {
  const Field *missing = builder_missing_field(r->builder);
  if (missing && text_is_literal(r))
    return report_failure(r->lexer.reporter, opening, "this value lacks required field \"%s\"",
                          name_of(r, &missing->base));
  if (missing && !r->warned_of_required) {
    report_missing_field(r->lexer.reporter, opening, missing);
    r->warned_of_required = true;
  }
  return true;
}

static bool open_message(TextReader *r, const Field *field, const Message *message,
                         MessagePlace place) {
  Span opening = r->lexer.token.span;
  char closer = text_open_message(r, r->open.count);
  if (!closer)
    return false;

  VECTOR_RESERVE(r->spill.arena, &r->open);
  OpenMessage *opened = &r->open.items[r->open.count++];
  *opened = (OpenMessage){
      .field = field, .outer = r->message, .opening = opening, .closer = closer, .place = place};
  r->message = message;
  builder_open_field(r->builder, field, message);

  // protoc encodes the contents of an Any on their own, with neither of these.
  if (place == PLACE_ANY) {
    opened->outer_sorts_maps = r->builder->sorts_maps;
    opened->outer_has_warned = r->warned_of_required;
    r->builder->sorts_maps = false;
    r->warned_of_required = true;
  }
  return true;
}

static bool take_list_comma(Lexer *lexer) {
  return lexer_expect(lexer, ',', "or \"]\" in the list");
}

static bool close_message(TextReader *r) {
  Lexer *lexer = &r->lexer;
  const OpenMessage *closed = &r->open.items[--r->open.count];
  const Field *field = closed->field;
  if (!lexer_expect(lexer, closed->closer, "to close the message") ||
      !check_required(r, closed->opening))
    return false;
  builder_close_field(r->builder);
  r->message = closed->outer;

  if (closed->place == PLACE_ANY) {
    r->builder->sorts_maps = closed->outer_sorts_maps;
    r->warned_of_required = closed->outer_has_warned;
  } else if (r->observe) {
    r->observe(r->observer, field, &(WireField){0}, lexer_span_from(lexer, closed->opening.start));
  }

  if (closed->place == PLACE_LIST && !lexer_take(lexer, ']')) {
    r->field = field;
    return take_list_comma(lexer) && open_message(r, field, field->message_type, PLACE_LIST);
  }
  text_take_separator(lexer);
  return true;
}

// ---- Values ----

static COLD bool report_not_a_string(Lexer *lexer, const Field *field) {
  Str what =
      str_format(lexer->reporter->arena, "a string in quotes for \"%s\"", field->base.name.data);
  return lexer_expected(lexer, what.data);
}

static ALWAYS_INLINE bool read_scalar(TextReader *r, const Field *field) {
  Lexer *lexer = &r->lexer;
  uint32_t start = lexer->token.span.start;
  WireField value = {0};
  if (field_class(field) == CLASS_STRING) {
    if (lexer->token.kind != TOKEN_STRING)
      return report_not_a_string(lexer, field);
    if (!text_read_strings(r, &value.bytes))
      return false;
    builder_add_bytes(r->builder, field, value.bytes);
  } else {
    if (r->add_reference && field->type == TYPE_ENUM)
      refer_to_enum_value(r, field);
    if (!text_read_number(lexer, field, &value.value))
      return false;
    builder_add_number(r->builder, field, value.value);
  }

  if (r->observe)
    r->observe(r->observer, field, &value, lexer_span_from(lexer, start));
  return true;
}

static bool read_list(TextReader *r, const Field *field) {
  Lexer *lexer = &r->lexer;
  if (!field_is_repeated(field))
    return report_failure(lexer->reporter, lexer->token.span,
                          "\"%s\" is not repeated, so it cannot take a list",
                          field->base.name.data);
  lexer_next(lexer);
  if (field_holds_message(field) && !lexer_at(lexer, ']'))
    return open_message(r, field, field->message_type, PLACE_LIST);

  for (bool is_first = true; !lexer_take(lexer, ']'); is_first = false) {
    if (!is_first && !take_list_comma(lexer))
      return false;
    if (!read_scalar(r, field))
      return false;
  }
  text_take_separator(lexer);
  return true;
}

// A weak field may give its message already encoded, as a string.
static bool read_encoded_message(TextReader *r, const Field *field) {
  Str bytes;
  if (!text_read_strings(r, &bytes))
    return false;
  builder_add_bytes(r->builder, field, bytes);
  text_take_separator(&r->lexer);
  return true;
}

static bool check_not_set(TextReader *r, const Field *field, Span span) {
  const Field *earlier = builder_conflict(r->builder, field);
  return !earlier || report_conflict(r->lexer.reporter, span, field, earlier);
}

static bool read_values(TextReader *r, const Field *field, Span name) {
  Lexer *lexer = &r->lexer;
  r->field = field;
  // A field whose type is unknown has had its error.
  if (!field->type || !check_not_set(r, field, name))
    return false;
  if (!text_is_literal(r) && options_number(&field->base, OPTION_FIELD_DEPRECATED))
    report_warning(lexer->reporter, WARNING_DEPRECATED_FIELD, name, "field \"%s\" is deprecated",
                   name_of(r, &field->base));

  bool has_colon = lexer_take(lexer, ':');
  if (!has_colon && !field_holds_message(field))
    return lexer_expect(lexer, ':', "after the field's name");
  if (lexer_at(lexer, '['))
    return read_list(r, field);

  if (field_holds_message(field)) {
    if (has_colon && lexer->token.kind == TOKEN_STRING && options_number(&field->base, OPTION_WEAK))
      return read_encoded_message(r, field);
    return open_message(r, field, field->message_type, PLACE_FIELD);
  }
  if (!read_scalar(r, field))
    return false;
  text_take_separator(lexer);
  return true;
}

// ---- Fields ----

static COLD bool report_unknown_name(TextReader *r, Word name, bool is_type) {
  if (r->report_unknown)
    r->report_unknown(r->context, r->message, name, is_type);
  else
    report_error(r->lexer.reporter, name.span,
                 "unknown %s \"%.*s\"; give its full name, and import its file",
                 is_type ? "message type" : "extension", STR_ARG(name.text));
  return false;
}

// `prefix` is all of a type URL before its last slash.
static bool is_url_prefix(const TextReader *r, Str prefix) {
  if (text_is_literal(r))
    return str_is(prefix, "type.googleapis.com") || str_is(prefix, "type.googleprod.com");

  for (size_t i = 0; i < prefix.size; i++) {
    if (prefix.data[i] != '%')
      continue;
    if (i + 2 >= prefix.size || ascii_hex_value(prefix.data[i + 1]) < 0 ||
        ascii_hex_value(prefix.data[i + 2]) < 0)
      return false;
  }
  return prefix.size && prefix.data[0] != '/';
}

static bool read_any(TextReader *r, Word url) {
  Reporter *reporter = r->lexer.reporter;
  const Message *any = r->message;
  const Field *url_field = message_field_numbered(any, ANY_TYPE_URL);
  const Field *value_field = message_field_numbered(any, ANY_VALUE);
  if (!message_is_any(any) || !url_field || url_field->type != TYPE_STRING || !value_field ||
      value_field->type != TYPE_BYTES)
    return report_failure(reporter, url.span,
                          "only google.protobuf.Any takes a type URL, not \"%s\"",
                          name_of(r, &any->base));

  Str name = str_after_last(url.text, '/');
  if (!is_url_prefix(r, str_before_last(url.text, '/')))
    return report_failure(reporter, url.span, "write this type URL as [type.googleapis.com/%.*s]",
                          STR_ARG(name));
  const Element *type = r->lookup(r->context, any, name, true);
  if (!type || type->kind != KIND_MESSAGE)
    return report_unknown_name(r, (Word){name, url.span}, true);
  refer_in_brackets(r, type, url.span);
  if (!check_not_set(r, url_field, url.span) || !check_not_set(r, value_field, url.span))
    return false;

  builder_add_bytes(r->builder, url_field, url.text);
  lexer_take(&r->lexer, ':');
  return open_message(r, value_field, as_message(type), PLACE_ANY);
}

// In a message set, a type stands for the extension of that type that is declared inside it.
static const Element *message_set_extension(const Message *set, const Message *type) {
  FOR_EACH(const Field, field, type->members.extensions, type->members.extension_count)
    if (field_owner(field) == set && field->type == TYPE_MESSAGE && field->message_type == type)
      return &field->base;
  return &type->base;
}

static NOINLINE bool read_bracketed_field(TextReader *r) {
  const Message *message = r->message;
  Word name = {0};
  if (!text_read_bracketed_name(r, &name))
    return false;
  if (str_has_byte(name.text, '/'))
    return read_any(r, name);

  const Element *found = r->lookup(r->context, message, name.text, false);
  if (!found)
    return report_unknown_name(r, name, false);
  refer_in_brackets(r, found, name.span);

  if (found->kind == KIND_MESSAGE && message->is_message_set)
    found = message_set_extension(message, as_message(found));
  const Field *field = found->kind == KIND_FIELD ? as_field(found) : NULL;
  if (field && !field_owner(field))
    return false; // What it extends is unknown, and has had its error.

  // A literal may name an ordinary field in brackets too.
  if (field && field_owner(field) == message && (field->is_extension || text_is_literal(r)))
    return read_values(r, field, name.span);
  return report_failure(r->lexer.reporter, name.span, "\"%s\" is not an extension of \"%s\"",
                        name_of(r, found), name_of(r, &message->base));
}

// A group goes by the name of its type, and its field has that name in lower case.
static const Field *group_named(TextReader *r, Str type_name) {
  r->spill.size = 0;
  for (size_t i = 0; i < type_name.size; i++)
    buffer_push(&r->spill, ascii_lower(type_name.data[i]));

  const Field *field = message_field_named(r->message, buffer_view(&r->spill));
  if (field && field_is_group_like(field) && str_equal(field->named_type->name, type_name))
    return field;
  return NULL;
}

static bool read_field(TextReader *r) {
  Lexer *lexer = &r->lexer;
  if (lexer->token.kind != TOKEN_WORD)
    return lexer_at(lexer, '[') ? read_bracketed_field(r) : lexer_expected(lexer, "a field name");

  Word name = {lexer_text(lexer), lexer->token.span};
  const Field *field = message_field_named(r->message, name.text);
  if (!field)
    field = group_named(r, name.text);
  if (!field && !reserved_find_name(r->message->reserved, name.text))
    return report_unknown_field(lexer->reporter, name.span, r->message, name.text);
  if (field && r->add_reference)
    refer_to_field(r, field, name);

  lexer_next(lexer);
  return field ? read_values(r, field, name.span) : text_skip_field(r);
}

bool text_read(TextReader *r, const Message *message, Str *bytes) {
  Lexer *lexer = &r->lexer;
  if (!r->spill.arena)
    r->spill.arena = r->builder->arena;
  Span opening = text_is_literal(r) ? (Span){lexer->previous_end, lexer->previous_end} : NO_SPAN;
  r->message = message;
  builder_reset(r->builder);
  builder_open(r->builder, message);

  while (r->open.count || lexer->token.kind != TOKEN_END) {
    r->field = NULL;
    r->step_start = lexer->token.span.start;
    bool closes = r->open.count && text_at_message_end(lexer);
    bool is_fine = closes ? close_message(r) : read_field(r);
    if (!is_fine)
      return false;
  }

  r->field = NULL;
  if (lexer->gave_up || lexer->strays_named || !check_required(r, opening))
    return false;
  *bytes = builder_close(r->builder);
  return true;
}
