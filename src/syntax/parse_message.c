// Messages, and all that they hold: fields, groups, maps, oneofs, enums and `extend` blocks.
#include "syntax/parser.h"

#include "base/ascii.h"

static bool parse_message_statement(Parser *p, Body *body);

// The unstable edition names its integer types afresh.
static const struct {
  const char *word;
  FieldType type;
} UNSTABLE_TYPES[] = {
    {"int32", TYPE_SFIXED32},   {"int64", TYPE_SFIXED64},   {"uint32", TYPE_FIXED32},
    {"uint64", TYPE_FIXED64},   {"varint32", TYPE_INT32},   {"varint64", TYPE_INT64},
    {"uvarint32", TYPE_UINT32}, {"uvarint64", TYPE_UINT64}, {"zigzag32", TYPE_SINT32},
    {"zigzag64", TYPE_SINT64},
};

static COLD FieldType unstable_keyword_type(Parser *p, FieldType usual) {
  for (size_t i = 0; i < COUNT_OF(UNSTABLE_TYPES); i++)
    if (lexer_at_word(&p->lexer, UNSTABLE_TYPES[i].word))
      return UNSTABLE_TYPES[i].type;

  for (size_t i = 0; i < COUNT_OF(UNSTABLE_TYPES); i++)
    if (usual == UNSTABLE_TYPES[i].type)
      report_error(p->reporter, p->lexer.token.span,
                   "edition UNSTABLE has no type \"%s\"; write \"%s\"", TYPE_NAMES[usual].data,
                   UNSTABLE_TYPES[i].word);
  return usual;
}

static FieldType keyword_type(Parser *p) {
  FieldType type = type_by_keyword(lexer_text(&p->lexer));
  return p->file->edition == EDITION_UNSTABLE ? unstable_keyword_type(p, type) : type;
}

// type = scalar | "group" | dotted_name
static bool parse_type(Parser *p, AstType *out, const char *what) {
  out->type = keyword_type(p);
  if (!out->type)
    return parse_dotted_name(p, &out->name, what);

  out->name.span = p->lexer.token.span;
  lexer_next(&p->lexer);
  return true;
}

bool parse_message_name(Parser *p, Word *out, const char *what) {
  if (keyword_type(p))
    return report_failure(
        p->reporter, p->lexer.token.span,
        "expected %s, but \"%.*s\" is not a message; define one with a field of that type", what,
        STR_ARG(lexer_text(&p->lexer)));
  return parse_dotted_name(p, out, what);
}

// map_types = "<" type "," type ">"
static bool parse_map_types(Parser *p, const Body *body, AstField *field) {
  Lexer *lexer = &p->lexer;
  if (body->owner->kind != DECL_MESSAGE)
    return report_failure(p->reporter, lexer->token.span,
                          "a map cannot be %s; wrap it in a message",
                          body->owner->kind == DECL_ONEOF ? "in a oneof" : "an extension");
  if (field->label)
    return report_failure(p->reporter, lexer->token.span, "a map takes no label; remove \"%.*s\"",
                          STR_ARG(source_slice(p->reporter->source, field->label_span)));

  lexer_next(lexer);
  field->map = ARENA_NEW(p->arena, AstMap);
  if (!parse_type(p, &field->map->key, "the map's key type") ||
      !lexer_expect(lexer, ',', "after the map's key type") ||
      !parse_type(p, &field->map->value, "the map's value type"))
    return false;
  if (lexer_at(lexer, '<') && str_is(field->map->value.name.text, "map"))
    return report_failure(p->reporter, lexer->token.span,
                          "a map's value cannot be a map; wrap the inner one in a message");

  field->type.name.span.end = lexer->token.span.end;
  return lexer_expect(lexer, '>', "after the map's value type");
}

// field_type = "map" map_types | type
static bool parse_field_type(Parser *p, const Body *body, AstField *field) {
  if (!lexer_at_word(&p->lexer, "map"))
    return parse_type(p, &field->type, field->label ? "a field type" : "a field");
  parse_word(p, &field->type.name, "");
  return !lexer_at(&p->lexer, '<') || parse_map_types(p, body, field);
}

// label = [ "optional" | "required" | "repeated" ]
static void parse_label(Parser *p, const Body *body, AstField *field) {
  Lexer *lexer = &p->lexer;
  if (lexer_at_word(lexer, "optional"))
    field->label = LABEL_OPTIONAL;
  else if (lexer_at_word(lexer, "repeated"))
    field->label = LABEL_REPEATED;
  else if (lexer_at_word(lexer, "required"))
    field->label = LABEL_REQUIRED;
  else
    return;

  field->label_span = lexer->token.span;
  const char *fault = NULL;
  if (body->owner->kind == DECL_ONEOF)
    fault = field->label == LABEL_REPEATED
                ? "a field in a oneof cannot be repeated; wrap it in a message"
                : "a field in a oneof takes no label; remove it";
  else if (parser_has_editions(p) && field->label == LABEL_OPTIONAL)
    fault = "editions have no \"optional\"; remove it, as every field already tells whether it is "
            "set, unless features.field_presence = IMPLICIT";
  else if (parser_has_editions(p) && field->label == LABEL_REQUIRED)
    fault = "editions have no \"required\"; write [features.field_presence = LEGACY_REQUIRED]";
  if (fault) {
    report_error(p->reporter, field->label_span, "%s", fault);
    field->label = LABEL_NONE;
  }

  field->proto3_optional = field->label == LABEL_OPTIONAL && p->file->edition == EDITION_PROTO3;
  lexer_next(lexer);
}

static bool parse_message_body(Parser *p, Decl *message, const char *noun) {
  if (p->message_depth == DEEPEST_MESSAGE) {
    report_error(p->reporter, message->name.span,
                 "messages are nested too deeply; the limit is %d levels", DEEPEST_MESSAGE);
    return false;
  }

  p->message_depth++;
  bool is_closed = parse_body(p, message, noun, parse_message_statement);
  p->message_depth--;
  return is_closed;
}

static bool parse_group_body(Parser *p, AstField *field) {
  if (parser_has_editions(p))
    report_error(p->reporter, field->type.name.span,
                 "editions have no groups; use a message field with "
                 "[features.message_encoding = DELIMITED]");

  Word *name = &field->decl.name;
  if (!ascii_is_upper(name->text.data[0]))
    return report_failure(p->reporter, name->span,
                          "a group's name must start with a capital letter");

  Decl *group = field->group = ARENA_NEW(p->arena, Decl);
  *group = (Decl){.kind = DECL_MESSAGE, .gap = field->decl.gap, .span = field->decl.span};
  group->name = *name;

  field->type.name.text = name->text;
  name->text = str_copy(p->arena, name->text);
  FOR_EACH(char, c, (char *)name->text.data, name->text.size)
    *c = ascii_lower(*c);

  bool is_closed = parse_message_body(p, group, "group");
  field->decl.span = group->span;
  return is_closed;
}

// What looked like a field's type and name is often a statement that is not allowed here.
static COLD bool report_unfinished_field(Parser *p, const AstField *field) {
  Lexer *lexer = &p->lexer;
  Str type = field->type.name.text;
  if ((str_is(type, "export") || str_is(type, "local")) && lexer->token.kind == TOKEN_WORD &&
      p->file->edition < EDITION_2024)
    return report_failure(p->reporter, lexer->token.span, "\"%.*s\" needs edition 2024 or later",
                          STR_ARG(type));
  if (lexer_at(lexer, ';'))
    return report_failure(p->reporter, lexer->token.span,
                          "field \"%.*s\" has no number; give it one, as in: %.*s = 1;",
                          STR_ARG(field->decl.name.text), STR_ARG(field->decl.name.text));
  return lexer_expect(
      lexer, '=',
      str_format(p->arena, "and a number after field name \"%.*s\"", STR_ARG(field->decl.name.text))
          .data);
}

// Without a `syntax` statement, that is the likely cause, and once is enough to say so.
static COLD void report_missing_label(Parser *p, const AstField *field) {
  if (p->file->syntax)
    report_error(p->reporter, field->type.name.span,
                 "a proto2 field needs \"optional\", \"repeated\" or \"required\" before its type");
  else if (!p->advised_syntax)
    report_error(p->reporter, field->type.name.span,
                 "a file with no syntax statement is proto2, where every field needs \"optional\", "
                 "\"repeated\" or \"required\"; add those, or start the file with: syntax = "
                 "\"proto3\";");
  p->advised_syntax = true;
}

// field = label field_type word "=" INTEGER brackets ( ";" | body, for a group )
static bool parse_field(Parser *p, Body *body) {
  AstField *field = parser_start(p, body, DECL_FIELD, sizeof *field);
  field->oneof_index = -1;
  parse_label(p, body, field);
  if (!parse_field_type(p, body, field) || !parse_word(p, &field->decl.name, "a field name"))
    return false;

  if (!lexer_take(&p->lexer, '='))
    return report_unfinished_field(p, field);
  if (p->file->edition == EDITION_PROTO2 && !field->label && !field->map &&
      body->owner->kind != DECL_ONEOF)
    report_missing_label(p, field);

  if (!parse_int32(p, false, &field->number, &field->number_span, "a field number") ||
      !parse_brackets(p, &field->decl))
    return false;

  if (field->type.type == TYPE_GROUP)
    return parse_group_body(p, field);
  return parser_finish(p, &field->decl, "the field");
}

static bool parse_field_list(Parser *p, Decl *owner, const char *noun, StatementParser *parse) {
  if (!parse_body(p, owner, noun, parse))
    return false;

  if (!owner->children) {
    p->is_broken = true;
    report_error(p->reporter, (Span){owner->span.end - 1, owner->span.end},
                 "this %s is empty; give it a field, or remove it", noun);
  }
  return true;
}

static bool parse_oneof_statement(Parser *p, Body *body) {
  if (lexer_at_word(&p->lexer, "option"))
    return parse_option_statement(p, body);
  return parse_field(p, body);
}

// oneof = "oneof" word "{" ( option_statement | field ) { option_statement | field } "}"
static bool parse_oneof(Parser *p, Body *body) {
  Decl *oneof = parser_start(p, body, DECL_ONEOF, sizeof *oneof);
  lexer_next(&p->lexer);
  return parse_word(p, &oneof->name, "a name for the oneof") &&
         parse_field_list(p, oneof, "oneof", parse_oneof_statement);
}

// extend = "extend" dotted_name "{" field { field } "}"
bool parse_extend(Parser *p, Body *body) {
  Decl *extend = parser_start(p, body, DECL_EXTEND, sizeof *extend);
  lexer_next(&p->lexer);
  return parse_message_name(p, &extend->name, "a message to extend") &&
         parse_field_list(p, extend, "extend block", parse_field);
}

// enum_value = word "=" [ "-" ] INTEGER brackets ";"
static bool parse_enum_value(Parser *p, Body *body) {
  AstEnumValue *value = parser_start(p, body, DECL_ENUM_VALUE, sizeof *value);
  return parse_word(p, &value->decl.name, "an enum value") &&
         lexer_expect(&p->lexer, '=', "and a number after the enum value's name") &&
         parse_int32(p, true, &value->number, &value->number_span, "an enum number") &&
         parse_brackets(p, &value->decl) && parser_finish(p, &value->decl, "the enum value");
}

static bool parse_enum_statement(Parser *p, Body *body) {
  if (lexer_at_word(&p->lexer, "option"))
    return parse_option_statement(p, body);
  if (lexer_at_word(&p->lexer, "reserved"))
    return parse_reserved(p, body);
  return parse_empty(p, body) || parse_enum_value(p, body);
}

bool parser_at_definition(const Parser *p) {
  const Lexer *lexer = &p->lexer;
  return lexer_at_word(lexer, "message") || lexer_at_word(lexer, "enum") ||
         (p->file->edition >= EDITION_2024 &&
          (lexer_at_word(lexer, "export") || lexer_at_word(lexer, "local")));
}

// protoc starts to count levels at the first top-level message, and allows none before that.
static void check_message_may_nest(Parser *p, const Body *body, Span keyword) {
  if (body->owner->kind != DECL_FILE && !p->has_message)
    report_error(p->reporter, keyword,
                 "a group that holds a message must follow a top-level message; move this extend "
                 "block below one");
  p->has_message = true;
}

// definition = [ "export" | "local" ] ( "message" | "enum" ) word body
bool parse_definition(Parser *p, Body *body) {
  Lexer *lexer = &p->lexer;
  Decl *decl = parser_start(p, body, DECL_MESSAGE, sizeof *decl);
  if (lexer_take_word(lexer, "export"))
    decl->visibility = VISIBILITY_EXPORT;
  else if (lexer_take_word(lexer, "local"))
    decl->visibility = VISIBILITY_LOCAL;
  decl->span = lexer->token.span;

  if (lexer_take_word(lexer, "message")) {
    check_message_may_nest(p, body, decl->span);
    return parse_word(p, &decl->name, "a name for the message") &&
           parse_message_body(p, decl, "message");
  }

  if (!lexer_take_word(lexer, "enum"))
    return lexer_expected(lexer, "\"message\" or \"enum\" after \"export\" or \"local\"");
  decl->kind = DECL_ENUM;
  return parse_word(p, &decl->name, "a name for the enum") &&
         parse_body(p, decl, "enum", parse_enum_statement);
}

static bool parse_message_statement(Parser *p, Body *body) {
  const Lexer *lexer = &p->lexer;
  if (parser_at_definition(p))
    return parse_definition(p, body);
  if (lexer_at_word(lexer, "option"))
    return parse_option_statement(p, body);
  if (lexer_at_word(lexer, "oneof"))
    return parse_oneof(p, body);
  if (lexer_at_word(lexer, "reserved"))
    return parse_reserved(p, body);
  if (lexer_at_word(lexer, "extensions"))
    return parse_extensions(p, body);
  if (lexer_at_word(lexer, "extend"))
    return parse_extend(p, body);
  return parse_empty(p, body) || parse_field(p, body);
}
