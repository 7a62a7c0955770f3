// The text format, read straight into a Builder. There is no tree: the schema guides the parse.
#include "text/reader.h"

#include "base/scan.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "text/scalar.h"
#include "value/errors.h"

static bool read_field(TextReader *r, const Message *message);
static bool skip_field(TextReader *r);

static bool is_literal(const TextReader *r) {
  return r->lexer.dialect != DIALECT_TEXT;
}

static const char *name_of(const TextReader *r, const Element *element) {
  return element_full_name(r->lexer.reporter->arena, element);
}

static void take_separator(Lexer *lexer) {
  if (!lexer_take(lexer, ';'))
    lexer_take(lexer, ',');
}

static COLD bool report_too_deep(Lexer *lexer, unsigned limit) {
  return report_failure(lexer->reporter, lexer->token.span,
                        "this value is nested too deeply; the limit is %u levels", limit);
}

// Takes `{` or `<`, and returns the symbol that closes it, or 0 after an error.
static char open_message(TextReader *r) {
  Lexer *lexer = &r->lexer;
  unsigned limit = is_literal(r) ? DEEPEST_OPTION : DEEPEST_TEXT;
  if (++r->depth > limit) {
    report_too_deep(lexer, limit);
    return 0;
  }
  if (lexer_take(lexer, '<'))
    return '>';
  return lexer_expect(lexer, '{', "to open a message") ? '}' : 0;
}

static bool at_message_end(const Lexer *lexer) {
  return lexer_at(lexer, '}') || lexer_at(lexer, '>') || lexer->token.kind == TOKEN_END;
}

static bool close_message(TextReader *r, char closer) {
  r->depth--;
  return lexer_expect(&r->lexer, closer, "to close the message");
}

static bool check_required(TextReader *r, Span opening) {
  const Field *missing = builder_missing_field(r->builder);
  if (missing && is_literal(r))
    return report_failure(r->lexer.reporter, opening, "this value lacks required field \"%s\"",
                          name_of(r, &missing->base));
  if (missing && !r->warned_of_required) {
    report_missing_field(r->lexer.reporter, opening, missing);
    r->warned_of_required = true;
  }
  return true;
}

// message = "{" { field } "}" | "<" { field } ">"
static bool read_message(TextReader *r, const Field *field, const Message *message) {
  Span opening = r->lexer.token.span;
  char closer = open_message(r);
  if (!closer)
    return false;
  builder_open_field(r->builder, field, message);
  while (!at_message_end(&r->lexer))
    if (!read_field(r, message))
      return false;
  r->field = NULL;
  if (!close_message(r, closer) || !check_required(r, opening))
    return false;
  builder_close_field(r->builder);
  return true;
}

static bool fits_url(char c) {
  return ascii_is_word(c) || c == '.' || str_has_byte(STR("/-~!$&()*+,;=%"), c);
}

// In a file, what follows is taken as it stands, since a host such as 3d.example.com is not made of
// tokens. This moves to the first token that cannot be part of a URL.
static void take_raw_url(Lexer *lexer, Buffer *url) {
  const char *at = lexer->text + lexer->token.span.end;
  for (; ascii_is_space(*at) || *at == '#' || fits_url(*at);
       at = *at == '#' ? scan_line(at) : at + 1)
    if (fits_url(*at))
      buffer_push(url, *at);
  lexer->token.span.end = (uint32_t)(at - lexer->text);
  lexer_next(lexer);
}

static void take_url_tokens(Lexer *lexer, Buffer *url) {
  for (lexer_next(lexer); lexer->token.kind == TOKEN_SYMBOL
                              ? fits_url(lexer->token.symbol)
                              : lexer->token.kind >= TOKEN_WORD && lexer->token.kind <= TOKEN_FLOAT;
       lexer_next(lexer))
    buffer_append(url, lexer_text(lexer));
}

static bool is_url_prefix(Str prefix) {
  for (size_t i = 0; i < prefix.size; i++)
    if (prefix.data[i] == '%' && (i + 2 >= prefix.size || ascii_hex_value(prefix.data[i + 1]) < 0 ||
                                  ascii_hex_value(prefix.data[i + 2]) < 0))
      return false;
  return prefix.size && prefix.data[0] != '/';
}

// bracketed_name = "[" ( full_name | type_url ) "]", in which spaces are dropped
static bool read_bracketed_name(TextReader *r, Word *name) {
  Lexer *lexer = &r->lexer;
  uint32_t start = lexer->token.span.start;
  r->spill.size = 0;
  (is_literal(r) ? take_url_tokens : take_raw_url)(lexer, &r->spill);
  if (!r->spill.size || !lexer_take(lexer, ']'))
    return lexer_expected(lexer, r->spill.size ? "\"]\" after the name" : "a name after \"[\"");
  *name = (Word){buffer_view(&r->spill), lexer_span_from(lexer, start)};
  if (!is_dotted_name(str_after_last(name->text, '/')))
    return report_failure(lexer->reporter, name->span,
                          "\"%.*s\" is not a name; write it in full, with no leading dot",
                          STR_ARG(name->text));
  return true;
}

static bool skip_message(TextReader *r) {
  char closer = open_message(r);
  if (!closer)
    return false;
  while (!at_message_end(&r->lexer))
    if (!skip_field(r))
      return false;
  return close_message(r, closer);
}

static bool skip_scalar(Lexer *lexer) {
  if (lexer->token.kind == TOKEN_STRING) {
    while (lexer->token.kind == TOKEN_STRING)
      lexer_next(lexer);
    return true;
  }
  bool is_negative = lexer_take(lexer, '-');
  if (is_negative && lexer->token.kind == TOKEN_WORD) {
    static const Field ANY_DOUBLE = {.base.name = STR_INIT("-"), .type = TYPE_DOUBLE};
    uint64_t ignored;
    return text_read_number(lexer, &ANY_DOUBLE, &ignored);
  }
  if (lexer->token.kind < TOKEN_WORD || lexer->token.kind > TOKEN_FLOAT)
    return lexer_expected(lexer, "a value");
  lexer_next(lexer);
  return true;
}

static bool skip_value(TextReader *r) {
  Lexer *lexer = &r->lexer;
  if (lexer_at(lexer, '{') || lexer_at(lexer, '<'))
    return skip_message(r);
  if (!lexer_at(lexer, '['))
    return skip_scalar(lexer);
  if (++r->depth > DEEPEST_OPTION)
    return report_too_deep(lexer, DEEPEST_OPTION);
  lexer_next(lexer);
  for (bool is_first = true; !lexer_take(lexer, ']'); is_first = false)
    if ((!is_first && !lexer_expect(lexer, ',', "or \"]\" in the list")) || !skip_value(r))
      return false;
  r->depth--;
  return true;
}

// What follows the name of a field whose type is not known.
static bool skip_after_name(TextReader *r) {
  return lexer_take(&r->lexer, ':') ? skip_value(r) : skip_message(r);
}

static bool skip_field(TextReader *r) {
  Word name;
  if (r->lexer.token.kind == TOKEN_WORD)
    lexer_next(&r->lexer);
  else if (!lexer_at(&r->lexer, '['))
    return lexer_expected(&r->lexer, "a field name");
  else if (!read_bracketed_name(r, &name))
    return false;
  if (!skip_after_name(r))
    return false;
  take_separator(&r->lexer);
  return true;
}

static bool read_value(TextReader *r, const Field *field) {
  Lexer *lexer = &r->lexer;
  uint32_t start = lexer->token.span.start;
  WireField value = {0};
  if (field_holds_message(field)) {
    if (!read_message(r, field, field->message_type))
      return false;
  } else if (field_class(field) != CLASS_STRING) {
    if (!text_read_number(lexer, field, &value.value))
      return false;
    builder_add_number(r->builder, field, value.value);
  } else if (lexer->token.kind == TOKEN_STRING) {
    value.bytes = lexer_take_strings(lexer, &r->spill);
    builder_add_bytes(r->builder, field, value.bytes);
  } else {
    Arena *arena = lexer->reporter->arena;
    return lexer_expected(
        lexer, str_format(arena, "a string in quotes for \"%s\"", field->base.name.data).data);
  }
  if (r->observe)
    r->observe(r->observer, field, &value, lexer_span_from(lexer, start));
  return true;
}

static bool check_not_set(TextReader *r, const Field *field, Span span) {
  const Field *earlier = builder_conflict(r->builder, field);
  return !earlier || report_conflict(r->lexer.reporter, span, field, earlier);
}

// values = [ ":" ] ( value | "[" [ value { "," value } ] "]" ); only a message may drop the colon
static bool read_values(TextReader *r, const Field *field, Span name) {
  Lexer *lexer = &r->lexer;
  // A field whose type is unknown has had its error.
  r->field = field;
  if (!field->type || !check_not_set(r, field, name))
    return false;
  if (!is_literal(r) && options_number(&field->base, OPTION_FIELD_DEPRECATED))
    report_warning(lexer->reporter, WARNING_DEPRECATED_FIELD, name, "field \"%s\" is deprecated",
                   name_of(r, &field->base));
  bool has_colon = lexer_take(lexer, ':');
  if (!field_holds_message(field) && !has_colon)
    return lexer_expect(lexer, ':', "after the field's name");
  if (field_holds_message(field) && has_colon && lexer->token.kind == TOKEN_STRING &&
      options_number(&field->base, OPTION_WEAK)) {
    builder_add_bytes(r->builder, field, lexer_take_strings(lexer, &r->spill));
    return true;
  }
  if (!lexer_at(lexer, '['))
    return read_value(r, field);
  if (!field_is_repeated(field))
    return report_failure(lexer->reporter, lexer->token.span,
                          "\"%s\" is not repeated, so it cannot take a list",
                          field->base.name.data);
  lexer_next(lexer);
  for (bool is_first = true; !lexer_take(lexer, ']'); is_first = false)
    if ((!is_first && !lexer_expect(lexer, ',', "or \"]\" in the list")) || !read_value(r, field))
      return false;
  return true;
}

static COLD bool report_unknown_name(TextReader *r, const Message *within, Word name,
                                     bool is_type) {
  if (r->report_unknown)
    r->report_unknown(r->context, within, name, is_type);
  else
    report_error(r->lexer.reporter, name.span,
                 "unknown %s \"%.*s\"; give its full name, and import its file",
                 is_type ? "message type" : "extension", STR_ARG(name.text));
  return false;
}

// any = "[" type_url "]" [ ":" ] message
static bool read_any(TextReader *r, const Message *any, Word url) {
  Reporter *reporter = r->lexer.reporter;
  const Field *url_field = message_field_numbered(any, ANY_TYPE_URL);
  const Field *value_field = message_field_numbered(any, ANY_VALUE);
  if (!message_is_any(any) || !url_field || url_field->type != TYPE_STRING || !value_field ||
      value_field->type != TYPE_BYTES)
    return report_failure(reporter, url.span,
                          "only google.protobuf.Any takes a type URL, not \"%s\"",
                          name_of(r, &any->base));
  Str host = str_before_last(url.text, '/');
  Str name = str_after_last(url.text, '/');
  if (is_literal(r) ? !str_is(host, "type.googleapis.com") && !str_is(host, "type.googleprod.com")
                    : !is_url_prefix(host))
    return report_failure(reporter, url.span, "write this type URL as [type.googleapis.com/%.*s]",
                          STR_ARG(name));
  const Element *type = r->lookup(r->context, any, name, true);
  if (!type || type->kind != KIND_MESSAGE)
    return report_unknown_name(r, any, (Word){name, url.span}, true);
  if (!check_not_set(r, url_field, url.span) || !check_not_set(r, value_field, url.span))
    return false;
  builder_add_bytes(r->builder, url_field, url.text);

  // protoc encodes the inner message on its own, with neither of these.
  bool sorted_maps = r->builder->sorts_maps;
  bool had_warned = r->warned_of_required;
  r->builder->sorts_maps = false;
  r->warned_of_required = true;
  lexer_take(&r->lexer, ':');
  bool is_whole = read_message(r, value_field, as_message(type));
  r->builder->sorts_maps = sorted_maps;
  r->warned_of_required = had_warned;
  return is_whole;
}

// In a message set, a type stands for the extension of that type that is declared inside it.
static const Element *message_set_extension(const Message *set, const Message *type) {
  FOR_EACH(const Field, field, type->members.extensions, type->members.extension_count)
    if (field_owner(field) == set && field->type == TYPE_MESSAGE && field->message_type == type)
      return &field->base;
  return &type->base;
}

static bool read_bracketed_field(TextReader *r, const Message *message) {
  Word name = {0};
  if (!read_bracketed_name(r, &name))
    return false;
  if (str_has_byte(name.text, '/'))
    return read_any(r, message, name);
  const Element *found = r->lookup(r->context, message, name.text, false);
  if (found && found->kind == KIND_MESSAGE && message->is_message_set)
    found = message_set_extension(message, as_message(found));
  if (!found)
    return report_unknown_name(r, message, name, false);
  if (found->kind == KIND_FIELD && !field_owner(as_field(found)))
    return false; // What it extends is unknown, and has had its error.
  if (found->kind != KIND_FIELD || field_owner(as_field(found)) != message ||
      !(as_field(found)->is_extension || is_literal(r)))
    return report_failure(r->lexer.reporter, name.span, "\"%s\" is not an extension of \"%s\"",
                          name_of(r, found), name_of(r, &message->base));
  return read_values(r, as_field(found), name.span);
}

static const Field *group_named(TextReader *r, const Message *message, Str type_name) {
  r->spill.size = 0;
  for (size_t i = 0; i < type_name.size; i++)
    buffer_push(&r->spill, ascii_lower(type_name.data[i]));
  const Field *field = message_field_named(message, buffer_view(&r->spill));
  return field && field_is_group_like(field) && str_equal(field->named_type->name, type_name)
             ? field
             : NULL;
}

static bool read_named_field(TextReader *r, const Message *message) {
  Lexer *lexer = &r->lexer;
  if (lexer->token.kind != TOKEN_WORD)
    return lexer_expected(lexer, "a field name");
  Word name = {lexer_text(lexer), lexer->token.span};
  const Field *field = message_field_named(message, name.text);
  field = field ? field : group_named(r, message, name.text);
  if (!field && !reserved_find_name(message->reserved, name.text))
    return report_unknown_field(lexer->reporter, name.span, message, name.text);
  lexer_next(lexer);
  return field ? read_values(r, field, name.span) : skip_after_name(r);
}

// field = ( word values | bracketed_name values | any ) [ ";" | "," ]
static bool read_field(TextReader *r, const Message *message) {
  r->field = NULL;
  if (!(lexer_at(&r->lexer, '[') ? read_bracketed_field : read_named_field)(r, message))
    return false;
  take_separator(&r->lexer);
  return true;
}

bool text_read(TextReader *reader, const Message *message, Str *bytes) {
  Lexer *lexer = &reader->lexer;
  if (!reader->spill.arena)
    reader->spill.arena = reader->builder->records.arena;
  Span opening = is_literal(reader) ? (Span){lexer->previous_end, lexer->previous_end} : NO_SPAN;
  builder_reset(reader->builder);
  builder_open(reader->builder, message);
  while (lexer->token.kind != TOKEN_END)
    if (!read_field(reader, message))
      return false;
  if (lexer->gave_up || lexer->strays_named || !check_required(reader, opening))
    return false;
  *bytes = builder_close(reader->builder);
  return true;
}
