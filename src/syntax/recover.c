// Recovery from syntax errors. The grammar ignores indentation, but people do not, so it is the
// best evidence of where a statement or a body was meant to end. There are two steps.
//
// When a statement fails, the parser skips to the next one: past a ";" or a balanced "{ }", or to a
// line that is not indented under it. So here only the first field is lost:
//
//   string note 2
//   int32 total = 3;
//
// When the whole file has failed, its tokens are read again in search of a wrong brace. A line that
// is indented less than the open braces call for shows where a "}" is missing:
//
//   message Order {
//     int32 total = 1;
//   message Price {      // The grammar takes this for a nested message, and fails only at the end.
//     int32 cents = 1;
//   }
//
// parse.c then mends that brace in a copy of the text, and parses again.
#include "syntax/recover.h"

#include "base/scan.h"
#include "syntax/stray.h"

uint32_t indent_at(const Lexer *lexer, uint32_t offset) {
  uint32_t width = 0;
  for (; offset && lexer->text[offset - 1] != '\n'; offset--) {
    char c = lexer->text[offset - 1];
    if (c != ' ' && c != '\t')
      return UINT32_MAX;
    width += c == '\t' ? TAB_WIDTH : 1;
  }
  return width;
}

static bool starts_statement(const Lexer *lexer, uint32_t indent) {
  return lexer->token.kind == TOKEN_WORD && !lexer_at_word(lexer, "returns") &&
         indent != UINT32_MAX && indent_at(lexer, lexer->token.span.start) <= indent;
}

// Moves past the next `;` or balanced `{ }`, or to a line that is not indented under the statement,
// but not past the `}` of the enclosing body.
static void skip_statement(Parser *p, uint32_t start) {
  Lexer *lexer = &p->lexer;
  uint32_t indent = indent_at(lexer, start);
  // The items of an option list may be indented in any way.
  bool has_brackets = str_has_byte(str_between(lexer->text + start, lexer_text(lexer).data), '[');

  for (size_t depth = 0; depth || !lexer_at(lexer, '}');) {
    Token token = lexer->token;
    if (token.kind == TOKEN_END || p->reporter->error_count >= MOST_SYNTAX_ERRORS) {
      p->skipped_to_end |= token.kind == TOKEN_END && !lexer->gave_up;
      lexer_give_up(lexer);
      return;
    }
    if (!depth && !has_brackets && token.span.start > start && starts_statement(lexer, indent))
      return;

    has_brackets |= token.symbol == '[';
    lexer_next(lexer);
    depth += token.symbol == '{';
    depth -= token.symbol == '}';
    // A brace that closes an option's literal is not the end of the statement.
    bool goes_on = token.symbol == '}'
                       ? lexer_at(lexer, ']') || lexer_at(lexer, ',') || lexer_at(lexer, ';')
                       : lexer_at(lexer, '{');
    if (!depth && (token.symbol == ';' || token.symbol == '}') && !goes_on)
      return;
  }
}

// Puts one error at the statement's start in place of those that reading it drew.
static void replace_errors(Parser *p, uint32_t start, const char *message) {
  Lexer *lexer = &p->lexer;
  report_retract(p->reporter, start);
  const char *word_end = scan_word(lexer->text + start);
  report_error(p->reporter, (Span){start, MAX((uint32_t)(word_end - lexer->text), start + 1)}, "%s",
               message);
}

void recover_from_statement(Parser *p, const Body *body, uint32_t start) {
  Lexer *lexer = &p->lexer;
  p->is_broken = true;
  if (lexer->token.kind != TOKEN_END && lexer->token.kind != TOKEN_INVALID) {
    const char *mistake = mistake_in_statement(p, body->owner->kind, start);
    if (mistake)
      replace_errors(p, start, mistake);
  }

  bool is_comma_after_body = start && lexer->text[start - 1] == '}' && lexer->text[start] == ',';
  bool is_prose = lexer->text[start] == '#';
  if (!(is_comma_after_body || is_prose) || p->reporter->error_count >= MOST_SYNTAX_ERRORS) {
    skip_statement(p, start);
    return;
  }

  if (is_prose) // It is not made of tokens.
    lexer->token.span.end = (uint32_t)(scan_line(lexer->text + start) - lexer->text);
  lexer_next(lexer);
}

typedef struct OpenBrace {
  Span span;
  uint32_t indent;  // Of the line on which its statement starts.
  bool is_indented; // A line inside it has been indented further.
} OpenBrace;

typedef struct BraceScan {
  Lexer lexer;
  VECTOR(OpenBrace) open;
  uint32_t statement_indent;
  bool is_inside_statement;
  Token previous;
  OpenBrace closed;          // By the latest `}`.
  BraceFault missing, extra; // The first candidates; their `message` is NULL until then.
} BraceScan;

static void judge_line(BraceScan *s, uint32_t indent) {
  const Lexer *lexer = &s->lexer;
  OpenBrace *inner = s->open.count ? &s->open.items[s->open.count - 1] : NULL;
  bool is_closing = lexer_at(lexer, '}');
  if (inner && indent > inner->indent)
    inner->is_indented = true;
  else if (inner && !s->missing.message &&
           (indent < inner->indent || (inner->is_indented && !is_closing)))
    s->missing = (BraceFault){.message = "a \"}\" seems to be missing before this line",
                              .span = lexer->token.span,
                              .opening = inner->span,
                              .remark = "judging by the indentation, this \"{\" is not closed",
                              .offset = s->previous.span.end,
                              .mend = '}'};

  if (s->previous.symbol == '}' && !s->extra.message && indent > s->closed.indent)
    s->extra = (BraceFault){
        .message =
            "this \"}\" seems to come too early, since the next line is still indented; remove it",
        .span = s->previous.span,
        .opening = s->closed.span,
        .remark = "it closes this \"{\"",
        .offset = s->previous.span.start,
        .mend = ' '};

  if (!s->is_inside_statement || indent < s->statement_indent)
    s->statement_indent = indent;
}

static void judge_token(BraceScan *s, Arena *arena) {
  Token token = s->lexer.token;
  uint32_t indent = indent_at(&s->lexer, token.span.start);
  if (indent != UINT32_MAX)
    judge_line(s, indent);

  if (token.symbol == '{' && s->previous.symbol == '{' && !s->missing.message)
    s->missing = (BraceFault){.message = "this \"{\" is doubled; remove it",
                              .span = token.span,
                              .offset = token.span.start,
                              .mend = ' '};
  if (token.symbol == '{')
    VECTOR_PUSH(arena, &s->open, (OpenBrace){.span = token.span, .indent = s->statement_indent});
  else if (token.symbol == '}')
    s->closed = s->open.count ? s->open.items[--s->open.count] : (OpenBrace){.indent = UINT32_MAX};

  s->is_inside_statement = token.symbol != ';' && token.symbol != '{' && token.symbol != '}';
  s->previous = token;
}

bool recover_find_brace(const Parser *p, BraceFault *fault) {
  Reporter faults = {.arena = p->arena};
  BraceScan s = {0};
  lexer_start(&s.lexer, p->lexer.text, (Span){p->file->decl.span.start, p->lexer.limit},
              DIALECT_PROTO, &faults);

  // A bad token, such as an unclosed string, may hide a brace; a conflict may double one.
  for (; s.lexer.token.kind != TOKEN_END && !faults.error_count; lexer_next(&s.lexer))
    if (!stray_report_conflict(&s.lexer))
      judge_token(&s, p->arena);

  *fault = s.open.count ? s.missing : s.extra;
  return !faults.error_count && fault->message && (s.open.count || p->has_extra_brace);
}
