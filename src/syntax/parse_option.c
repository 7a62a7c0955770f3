// Options: their names and values, as statements and in brackets.
#include "syntax/parser.h"
#include "syntax/stray.h"

// part = word | "(" dotted_name ")"
static bool parse_option_part(Parser *p, AstOptionPart *part) {
  Lexer *lexer = &p->lexer;
  uint32_t start = lexer->token.span.start;
  part->is_extension = lexer_take(lexer, '(');
  if (!part->is_extension)
    return parse_word(p, &part->name, "an option name");

  if (!parse_dotted_name(p, &part->name, "an option name") ||
      !lexer_expect(lexer, ')', "after the option's name"))
    return false;

  part->name.span = lexer_span_from(lexer, start);
  return true;
}

// option_name = part { "." part }
static bool parse_option_name(Parser *p, AstOption *option) {
  uint32_t start = p->lexer.token.span.start;
  AstOptionPart **next = &option->parts;
  unsigned count = 0;
  do {
    if (++count > DEEPEST_OPTION)
      return report_failure(p->reporter, p->lexer.token.span,
                            "this option's name has too many parts; the limit is %d",
                            DEEPEST_OPTION);
    *next = ARENA_NEW(p->arena, AstOptionPart);
    if (!parse_option_part(p, *next))
      return false;
    next = &(*next)->next;
  } while (option->role == ROLE_OPTION && lexer_take(&p->lexer, '.'));

  option->name_span = lexer_span_from(&p->lexer, start);
  return true;
}

// literal = "{" { any token, with the braces balanced } "}"
static bool skip_literal(Parser *p) {
  Lexer *lexer = &p->lexer;
  Span brace = lexer->token.span;
  size_t depth = 0;
  do {
    if (lexer->token.kind == TOKEN_END) {
      if (lexer->gave_up)
        return false;
      Diagnostic *error = report_error(p->reporter, lexer->token.span,
                                       "the file ends inside an option's value; add a \"}\"");
      report_note(p->reporter, error, p->reporter->source, brace, "this \"{\" is not closed");
      return false;
    }

    p->is_broken |= lexer->token.kind == TOKEN_INVALID;
    if (lexer_at(lexer, '<') && stray_report_conflict(lexer)) {
      lexer_give_up(lexer);
      return false;
    }

    depth += lexer_at(lexer, '{');
    depth -= lexer_at(lexer, '}');
    lexer_next(lexer);
  } while (depth);
  return true;
}

// value = [ "-" ] ( word | INTEGER | FLOAT | literal ) | string
static bool parse_value(Parser *p, AstValue *value, OptionRole role) {
  static const ValueKind KINDS[] = {
      [TOKEN_WORD] = VALUE_WORD, [TOKEN_INTEGER] = VALUE_INTEGER, [TOKEN_FLOAT] = VALUE_FLOAT};
  Lexer *lexer = &p->lexer;
  uint32_t start = lexer->token.span.start;
  value->is_negative = role != ROLE_JSON_NAME && lexer_take(lexer, '-');
  value->token_start = lexer->token.span.start;
  TokenKind kind = lexer->token.kind;

  if (role == ROLE_JSON_NAME || (kind == TOKEN_STRING && !value->is_negative)) {
    Word string;
    if (!parse_string(p, &string, "a JSON name in quotes"))
      return false;
    value->kind = VALUE_STRING;
    value->text = string.text;
  } else if (role == ROLE_OPTION && lexer_at(lexer, '{')) {
    if (!skip_literal(p))
      return false;
    value->kind = VALUE_LITERAL;
    value->text = str_between(lexer->text + value->token_start, lexer->text + lexer->previous_end);
  } else if (kind == TOKEN_INTEGER || kind == TOKEN_FLOAT ||
             (kind == TOKEN_WORD && (!value->is_negative || lexer_at_word(lexer, "inf") ||
                                     lexer_at_word(lexer, "nan")))) {
    value->kind = KINDS[kind];
    value->text = lexer_text(lexer);
    lexer_next(lexer);
  } else if (role == ROLE_OPTION && lexer_at(lexer, '[')) {
    return report_failure(p->reporter, lexer->token.span,
                          "an option's value cannot be a list; set the option once for each item");
  } else {
    return lexer_expected(lexer, value->is_negative ? "a number after the \"-\"" : "a value");
  }

  value->span = lexer_span_from(lexer, start);
  return true;
}

// option = option_name "=" value
static AstOption *parse_option(Parser *p, OptionRole role) {
  AstOption *option = ARENA_NEW(p->arena, AstOption);
  option->role = role;
  if (!parse_option_name(p, option) || !lexer_expect(&p->lexer, '=', "after the option's name") ||
      !parse_value(p, &option->value, role))
    return NULL;

  option->span = lexer_span_from(&p->lexer, option->name_span.start);
  p->file->has_options |= role == ROLE_OPTION;
  return option;
}

// option_statement = "option" option ";"
bool parse_option_statement(Parser *p, Body *body) {
  Decl *decl = parser_start(p, body, DECL_OPTION, sizeof(Decl));
  lexer_next(&p->lexer);
  decl->options = parse_option(p, ROLE_OPTION);
  if (!decl->options)
    return false;

  *body->next_option = decl->options;
  body->next_option = &decl->options->next;
  return parser_finish(p, decl, "the option");
}

static OptionRole role_here(const Parser *p, const Decl *decl) {
  if (decl->kind == DECL_FIELD && lexer_at_word(&p->lexer, "default"))
    return ROLE_DEFAULT;
  if (decl->kind == DECL_FIELD && lexer_at_word(&p->lexer, "json_name"))
    return ROLE_JSON_NAME;
  return ROLE_OPTION;
}

static void attach_to_field(Parser *p, AstField *field, AstOption *option) {
  AstOption **slot = option->role == ROLE_DEFAULT ? &field->default_value : &field->json_name;
  if (*slot) {
    Diagnostic *error =
        report_error(p->reporter, option->name_span, "\"%.*s\" is set twice; remove one",
                     STR_ARG(option->parts->name.text));
    report_note(p->reporter, error, p->reporter->source, (*slot)->name_span,
                "it is first set here");
  }
  *slot = option;
}

// brackets = [ "[" option { "," option } "]" ]
bool parse_brackets(Parser *p, Decl *decl) {
  Lexer *lexer = &p->lexer;
  uint32_t start = lexer->token.span.start;
  if (!lexer_take(lexer, '['))
    return true;

  AstOption **next = &decl->options;
  do {
    AstOption *option = *next = parse_option(p, role_here(p, decl));
    if (!option)
      return false;
    if (option->role != ROLE_OPTION)
      attach_to_field(p, (AstField *)decl, option);
    next = &option->next;
  } while (lexer_take(lexer, ','));

  if (!lexer_expect(lexer, ']', "or \",\" after the option's value"))
    return false;
  decl->brackets = lexer_span_from(lexer, start);
  return true;
}
