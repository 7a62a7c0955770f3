// The parser's common pieces: statements, bodies, names and numbers.
#include "syntax/parser.h"

#include "base/ascii.h"
#include "base/number.h"
#include "syntax/recover.h"

void *parser_start(Parser *p, Body *body, DeclKind kind, size_t size) {
  Decl *decl = arena_zeroed(p->arena, size);
  decl->kind = kind;
  decl->gap = p->lexer.previous_end;
  decl->span = p->lexer.token.span;

  *body->next_child = decl;
  body->next_child = &decl->next;
  return decl;
}

static COLD bool report_missing_semicolon(Parser *p, const char *statement) {
  Lexer *lexer = &p->lexer;
  bool is_last = lexer_at(lexer, '}') || lexer->token.kind == TOKEN_END;
  bool next_begins = lexer_at_line_start(lexer) && lexer->token.kind == TOKEN_WORD;
  if (lexer->gave_up || !(is_last || next_begins))
    return lexer_expect(lexer, ';', str_format(p->arena, "after %s", statement).data);

  report_error(p->reporter, (Span){lexer->previous_end, lexer->previous_end},
               "missing \";\" after %s", statement);
  return true;
}

bool parser_finish(Parser *p, Decl *decl, const char *statement) {
  bool is_finished = lexer_take(&p->lexer, ';') || report_missing_semicolon(p, statement);
  decl->span.end = p->lexer.previous_end;
  return is_finished;
}

// Puts a hole in the place of the statement that failed. `before` is the body as it was until then.
static COLD void leave_hole(Parser *p, Body *body, Body before, uint32_t start) {
  Lexer *lexer = &p->lexer;
  Decl *failed = *before.next_child;
  Decl *opened = failed && failed->kind == DECL_FIELD ? ((AstField *)failed)->group : failed;
  if (opened && opened->body_start) {
    // The file ended inside its body. What was read is worth keeping.
    failed->span.end = opened->span.end = lexer->token.span.end;
    return;
  }

  *body = before;
  *body->next_option = NULL;
  if (p->file->package == failed)
    p->file->package = NULL;

  Decl *hole = parser_start(p, body, DECL_HOLE, sizeof *hole);
  hole->span = (Span){start, MAX(start, lexer->gave_up ? lexer->limit : lexer->previous_end)};
  p->last_hole_end = hole->span.end;
  holes_add(&p->holes, p->file, body->owner, (Str){lexer->text, lexer->limit}, hole->span);
}

// A stray ";" or "}" cuts a statement in two, and its second half may happen to parse.
static COLD bool is_glued_to_hole(const Parser *p, Body before, uint32_t start) {
  const Decl *statement = *before.next_child;
  bool has_body =
      statement->body_start || (statement->kind == DECL_FIELD && as_ast_field(statement)->group);
  return !has_body && p->last_hole_end && start <= p->last_hole_end + 1 &&
         !ascii_is_space(p->lexer.text[start - 1]);
}

void parse_statements(Parser *p, Body *body, StatementParser *parse_statement) {
  while (!lexer_at(&p->lexer, '}') && p->lexer.token.kind != TOKEN_END) {
    uint32_t start = p->lexer.token.span.start;
    Body before = *body;
    if (!parse_statement(p, body)) {
      recover_from_statement(p, body, start);
      leave_hole(p, body, before, start);
    } else if (UNLIKELY(p->is_broken) && is_glued_to_hole(p, before, start)) {
      leave_hole(p, body, before, start);
    }
  }
}

// Returns whether the body follows all the same, indented under its first line.
static COLD bool report_missing_brace(Parser *p, const Decl *owner, const char *noun) {
  Lexer *lexer = &p->lexer;
  lexer_expect(lexer, '{', str_format(p->arena, "to open the %s", noun).data);
  p->is_broken = true;
  if (lexer_at(lexer, '(') || lexer_at(lexer, '[') || lexer_at(lexer, ':')) // Typed in its place.
    lexer_next(lexer);

  uint32_t indent = indent_at(lexer, lexer->token.span.start);
  return lexer->token.kind == TOKEN_WORD && indent != UINT32_MAX &&
         indent > indent_at(lexer, owner->span.start);
}

bool parse_body(Parser *p, Decl *owner, const char *noun, StatementParser *parse_statement) {
  Lexer *lexer = &p->lexer;
  Span brace = lexer->token.span;
  if (!lexer_take(lexer, '{') && !report_missing_brace(p, owner, noun))
    return false;

  owner->body_start = brace.end;
  Body body = {.owner = owner, .next_child = &owner->children, .next_option = &owner->options};
  parse_statements(p, &body, parse_statement);
  if (lexer_take(lexer, '}')) {
    owner->span.end = lexer->previous_end;
    return true;
  }

  if (!lexer->gave_up && lexer->text[brace.start] == '{') {
    Diagnostic *error = report_error(p->reporter, lexer->token.span,
                                     "the file ends inside %s \"%.*s\"; add a \"}\"", noun,
                                     STR_ARG(owner->name.text));
    report_note(p->reporter, error, p->reporter->source, brace, "this \"{\" is not closed");
  }
  return false;
}

bool parse_empty(Parser *p, Body *body) {
  if (!lexer_at(&p->lexer, ';'))
    return false;
  parser_start(p, body, DECL_EMPTY, sizeof(Decl));
  lexer_next(&p->lexer);
  return true;
}

bool parse_word(Parser *p, Word *out, const char *what) {
  if (p->lexer.token.kind != TOKEN_WORD)
    return lexer_expected(&p->lexer, what);
  *out = (Word){lexer_text(&p->lexer), p->lexer.token.span};
  lexer_next(&p->lexer);
  return true;
}

// The tokens of a name that has spaces or comments between them, joined.
static COLD Str join_tokens(Parser *p, Span span) {
  Buffer joined = {.arena = p->arena};
  Reporter already_reported = {.arena = p->arena};
  Lexer again;
  lexer_start(&again, p->lexer.text, span, DIALECT_PROTO, &already_reported);
  for (; again.token.kind != TOKEN_END; lexer_next(&again))
    buffer_append(&joined, lexer_text(&again));
  return buffer_view(&joined);
}

// dotted_name = [ "." ] word { "." word }
bool parse_dotted_name(Parser *p, Word *out, const char *what) {
  Lexer *lexer = &p->lexer;
  uint32_t start = lexer->token.span.start;
  size_t size = lexer_take(lexer, '.') ? 1 : 0; // Of the name's tokens, without what lies between.
  for (;; size++) {
    if (lexer->token.kind != TOKEN_WORD)
      return lexer_expected(lexer, size ? "a name after the \".\"" : what);
    size += lexer_text(lexer).size;
    lexer_next(lexer);
    if (!lexer_take(lexer, '.'))
      break;
  }

  out->span = lexer_span_from(lexer, start);
  out->text = (Str){lexer->text + start, size};
  if (size != out->span.end - start)
    out->text = join_tokens(p, out->span);
  return true;
}

static COLD bool report_missing_string(Parser *p, const char *what) {
  Lexer *lexer = &p->lexer;
  TokenKind kind = lexer->token.kind;
  if ((kind != TOKEN_WORD && kind != TOKEN_INTEGER) || lexer_at_line_start(lexer))
    return lexer_expected(lexer, what);
  return report_failure(p->reporter, lexer->token.span, "expected %s; add the quotes", what);
}

// string = STRING { STRING }
bool parse_string(Parser *p, Word *out, const char *what) {
  if (p->lexer.token.kind != TOKEN_STRING)
    return report_missing_string(p, what);

  uint32_t start = p->lexer.token.span.start;
  out->text = lexer_take_strings(&p->lexer, &(Buffer){.arena = p->arena});
  out->span = lexer_span_from(&p->lexer, start);
  return true;
}

bool parse_int32(Parser *p, bool may_be_negative, int32_t *value, Span *span, const char *what) {
  Lexer *lexer = &p->lexer;
  uint32_t start = lexer->token.span.start;
  bool is_negative = may_be_negative && lexer_take(lexer, '-');
  if (lexer->token.kind != TOKEN_INTEGER)
    return lexer_expected(lexer, what);

  uint64_t magnitude;
  if (!number_parse_integer(lexer_text(lexer), &magnitude) ||
      magnitude > (uint64_t)INT32_MAX + is_negative)
    return report_failure(p->reporter, lexer->token.span, "this is too large for %s; %s", what,
                          may_be_negative ? "use -2147483648 to 2147483647" : "use 1 to 536870911");

  *value = (int32_t)(is_negative ? -(int64_t)magnitude : (int64_t)magnitude);
  lexer_next(lexer);
  *span = lexer_span_from(lexer, start);
  return true;
}
