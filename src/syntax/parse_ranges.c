// `extensions` and `reserved` statements.
#include "syntax/parser.h"

// A message's range is stored with an exclusive end, which must fit too.
static bool parse_bound(Parser *p, bool in_enum, int32_t *value, Span *span, const char *what) {
  if (!parse_int32(p, in_enum, value, span, what))
    return false;
  return in_enum || *value < INT32_MAX ||
         report_failure(p->reporter, *span,
                        "2147483647 is too large for a range; write \"to max\"");
}

// range = integer [ "to" ( integer | "max" ) ]
static bool parse_range(Parser *p, bool in_enum, AstRange *range) {
  Lexer *lexer = &p->lexer;
  const char *what = in_enum ? "an enum number" : "a field number";
  range->last_span = lexer->token.span; // As protoc has it: of a lone -1, just the sign.
  if (!parse_bound(p, in_enum, &range->first, &range->first_span, what))
    return false;

  range->last = range->first;
  if (lexer_take_word(lexer, "to")) {
    range->last_span = lexer->token.span;
    range->to_max = lexer_take_word(lexer, "max");
    if (!range->to_max && !parse_bound(p, in_enum, &range->last, &range->last_span, what))
      return false;
  }

  range->span = lexer_span_from(lexer, range->first_span.start);
  return true;
}

// ranges = range { "," range }
static bool parse_ranges(Parser *p, bool in_enum, AstRange **next) {
  do {
    *next = ARENA_NEW(p->arena, AstRange);
    if (!parse_range(p, in_enum, *next))
      return false;
    next = &(*next)->next;
  } while (lexer_take(&p->lexer, ','));
  return true;
}

// extensions = "extensions" ranges brackets ";"
bool parse_extensions(Parser *p, Body *body) {
  AstRanges *statement = parser_start(p, body, DECL_EXTENSIONS, sizeof *statement);
  lexer_next(&p->lexer);
  return parse_ranges(p, false, &statement->ranges) && parse_brackets(p, &statement->decl) &&
         parser_finish(p, &statement->decl, "the extension ranges");
}

// reserved_name = word in editions, and string before them
static bool parse_reserved_name(Parser *p, Word *name) {
  bool is_quoted = p->lexer.token.kind == TOKEN_STRING;
  const char *what = "a reserved name";
  bool is_read = is_quoted ? parse_string(p, name, what) : parse_word(p, name, what);
  if (!is_read)
    return false;

  if (is_quoted && parser_has_editions(p))
    return report_failure(p->reporter, name->span,
                          "editions reserve names without quotes; write: reserved %.*s;",
                          STR_ARG(name->text));
  if (!is_quoted && !parser_has_editions(p))
    return report_failure(p->reporter, name->span,
                          "%s reserves names in quotes; write: reserved \"%.*s\";",
                          edition_name(p->file->edition), STR_ARG(name->text));
  if (!is_identifier(name->text))
    report_warning(p->reporter, WARNING_RESERVED_NAME, name->span,
                   "\"%.*s\" is not a possible name, so reserving it has no effect; give each "
                   "name its own quotes",
                   STR_ARG(name->text));
  return true;
}

// reserved = "reserved" ( ranges | reserved_name { "," reserved_name } ) ";"
bool parse_reserved(Parser *p, Body *body) {
  AstRanges *statement = parser_start(p, body, DECL_RESERVED, sizeof *statement);
  Lexer *lexer = &p->lexer;
  lexer_next(lexer);
  if (lexer->token.kind != TOKEN_STRING && lexer->token.kind != TOKEN_WORD)
    return parse_ranges(p, body->owner->kind == DECL_ENUM, &statement->ranges) &&
           parser_finish(p, &statement->decl, "the reserved numbers");

  AstName **next = &statement->names;
  do {
    *next = ARENA_NEW(p->arena, AstName);
    if (!parse_reserved_name(p, &(*next)->word))
      return false;
    next = &(*next)->next;
  } while (lexer_take(lexer, ','));
  return parser_finish(p, &statement->decl, "the reserved names");
}
