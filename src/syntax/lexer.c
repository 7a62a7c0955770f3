// Cuts text into tokens, one at a time:
//
//   int32 a = -1; // note      WORD  WORD  SYMBOL  SYMBOL  INTEGER  SYMBOL
//
// No word is a keyword here, and a sign is a token of its own. Comments are skipped; comments.c and
// tokens.c find them again when asked.
//
// lexer_next() itself takes words and the common symbols, and leaves the rest to lex_any(). The
// text ends in zeros, so a scan looks for the end only when it meets one.
//
// A malformed token is reported here, once, and becomes a TOKEN_INVALID that covers all that its
// author seems to have meant. The parser then fails on it without a second error.
#include "syntax/lexer.h"

#include "base/escape.h"
#include "base/scan.h"
#include "syntax/stray.h"

static uint32_t offset_of(const Lexer *lexer, const char *at) {
  return (uint32_t)(at - lexer->text);
}

static bool is_end(const Lexer *lexer, const char *at) {
  return offset_of(lexer, at) >= lexer->limit;
}

static void set_token(Lexer *lexer, TokenKind kind, const char *start, const char *end) {
  lexer->token = (Token){{offset_of(lexer, start), offset_of(lexer, end)}, kind, 0};
}

static COLD void complain(Lexer *lexer, const char *start, const char *end, const char *message) {
  report_error(lexer->reporter, (Span){offset_of(lexer, start), offset_of(lexer, end)}, "%s",
               message);
}

void lexer_give_up(Lexer *lexer) {
  lexer->gave_up = true;
  lexer->token = (Token){{lexer->limit, lexer->limit}, TOKEN_END, 0};
}

// Returns where the comment ends, or NULL if the file ends first.
static const char *skip_block_comment(Lexer *lexer, const char *start) {
  for (const char *at = start + 2;; at++) {
    at = scan_until(at, '*', '*', '*');
    if (is_end(lexer, at)) {
      complain(lexer, start, start + 2, "this comment is never closed; end it with \"*/\"");
      lexer_give_up(lexer);
      return NULL;
    }

    if (!*at)
      complain(lexer, at, at + 1, "NUL byte in a comment; delete it");
    else if (at[-1] == '/' && at > start + 2)
      complain(lexer, at - 1, at + 1,
               "\"/*\" inside a comment; comments do not nest, so put a space between the two");
    if (at[0] == '*' && at[1] == '/')
      return at + 2;
  }
}

static const char *skip_digits(const char *at) {
  while (ascii_is_digit(*at))
    at++;
  return at;
}

// Moves `*at` over a decimal number. Returns what is wrong with it, or NULL.
static const char *scan_decimal(const Lexer *lexer, const char **at, TokenKind *kind) {
  const char *end = skip_digits(*at);
  const char *digits_end = end;
  if (*end == '.')
    end = skip_digits(end + 1);

  if (ascii_lower(*end) == 'e') {
    end += end[1] == '-' || end[1] == '+' ? 2 : 1;
    *at = end;
    if (!ascii_is_digit(*end))
      return "this exponent has no digits";
    end = skip_digits(end);
  }

  if (lexer->dialect == DIALECT_TEXT && ascii_lower(*end) == 'f')
    end++;
  *kind = end == digits_end ? TOKEN_INTEGER : TOKEN_FLOAT;
  *at = end;
  return NULL;
}

static void lex_number(Lexer *lexer, const char *start) {
  const char *end = start;
  const char *fault = NULL;
  TokenKind kind = TOKEN_INTEGER;
  if (start[0] == '0' && ascii_lower(start[1]) == 'x') {
    for (end += 2; ascii_hex_value(*end) >= 0;)
      end++;
    fault = end == start + 2 ? "\"0x\" needs hexadecimal digits after it" : NULL;
  } else if (start[0] == '0' && ascii_is_digit(start[1])) {
    while (ascii_is_octal(*end))
      end++;
    if (ascii_is_digit(*end) || *end == '.')
      fault = "a number that starts with 0 is an octal integer; drop the leading zero";
  } else {
    fault = scan_decimal(lexer, &end, &kind);
  }

  if (!fault && (ascii_is_word(*end) || *end == '.'))
    fault = *end == '.' ? "this number has a stray \".\"; remove it, or put text in quotes"
                        : "a number runs into a word; names cannot start with a digit, and "
                          "numbers take no suffix";
  if (fault) {
    while (ascii_is_word(*end) || *end == '.')
      end++;
    complain(lexer, start, end, fault);
  }
  set_token(lexer, fault ? TOKEN_INVALID : kind, start, end);
}

// The quote that ends a string which was continued on the lines after `at`; NULL if none seems to.
static const char *find_late_quote(const Lexer *lexer, char quote, const char *at) {
  enum { FURTHEST_QUOTE = 500 };
  Str rest = str_between(at, lexer->text + lexer->limit);
  rest.size = MIN(rest.size, FURTHEST_QUOTE);
  size_t first = str_find_byte(rest, quote);
  if (first == STR_NOT_FOUND || at[-1] == ';' || str_has_byte(str_take(rest, first), ';'))
    return NULL;

  bool is_unpaired = false;
  for (size_t i = first; i < rest.size && rest.data[i] != '\n'; i++)
    is_unpaired ^= rest.data[i] == quote;
  return is_unpaired ? at + first : NULL;
}

static COLD void lex_unclosed_string(Lexer *lexer, const char *start, const char *at,
                                     bool has_had_error) {
  const char *late_quote = find_late_quote(lexer, *start, at);
  const char *message = "this string is not closed on its line; add the closing quote";
  if (str_find(str_between(start, at), STR("\xe2\x80\x9d")) != STR_NOT_FOUND)
    message = "this string ends in a curly quote (U+201D); use a straight one";
  else if (late_quote)
    message = "a string cannot span lines; quote each line's part, and they will be joined";

  if (!has_had_error)
    complain(lexer, start, at, message);
  set_token(lexer, TOKEN_INVALID, start, late_quote ? late_quote + 1 : at);
}

static void lex_string(Lexer *lexer, const char *start) {
  TokenKind kind = TOKEN_STRING;
  const char *at = start + 1;
  for (; *(at = scan_until(at, *start, '\\', '\n')) != *start; at++) {
    if (*at == '\n' || is_end(lexer, at)) {
      lex_unclosed_string(lexer, start, at, kind == TOKEN_INVALID);
      return;
    }

    // The scan has stopped at a backslash or a NUL. A string that goes on in the next line gets the
    // error for that instead.
    size_t size = escape_size(str_between(at, lexer->text + lexer->limit));
    bool ends_line = *at == '\\' && at[1] == '\n';
    if (size) {
      at += size - 1;
    } else if (kind != TOKEN_INVALID && !ends_line) {
      complain(lexer, at, at + 1,
               *at ? "malformed escape; for a backslash itself, write \"\\\\\""
                   : "NUL byte in a string; write it as \\0");
      kind = TOKEN_INVALID;
    }
  }
  set_token(lexer, kind, start, at + 1);
}

// protoc hands a literal to its text parser as tokens, so `#` hides tokens, not text.
static void skip_hash_comment(Lexer *lexer, const char *at) {
  uint32_t previous_end = lexer->previous_end;
  lexer->dialect = DIALECT_PROTO;
  set_token(lexer, TOKEN_SYMBOL, at, at + 1);

  do
    lexer_next(lexer);
  while (lexer->token.kind != TOKEN_END && (lexer_at(lexer, '#') || !lexer_at_line_start(lexer)));

  lexer->dialect = DIALECT_LITERAL;
  lexer->previous_end = previous_end;
}

// Returns where to read on from, or NULL if the stray character made a token or ended the input.
static COLD const char *lex_stray(Lexer *lexer, const char *at) {
  uint32_t end = offset_of(lexer, at);
  StrayEffect effect = stray_report_character(lexer, &end);
  set_token(lexer, TOKEN_INVALID, at, lexer->text + end);
  if (effect == STRAY_FATAL)
    lexer_give_up(lexer);
  return effect == STRAY_SKIPPED ? lexer->text + end : NULL;
}

static void lex_fraction(Lexer *lexer, const char *at) {
  if (lexer->token.kind == TOKEN_WORD && offset_of(lexer, at) == lexer->previous_end) {
    complain(lexer, at, at + 2, "a part of a name cannot start with a digit");
    set_token(lexer, TOKEN_INVALID, at, scan_word(at + 1));
  } else {
    lex_number(lexer, at);
  }
}

static ALWAYS_INLINE void set_symbol(Lexer *lexer, const char *at) {
  uint32_t offset = offset_of(lexer, at);
  lexer->token = (Token){{offset, offset + 1}, TOKEN_SYMBOL, *at};
}

// Skips white space and line comments, which are two thirds of a real schema.
static ALWAYS_INLINE const char *skip_blanks(const Lexer *lexer, const char *at) {
  for (;;) {
    at += *at == ' '; // Most gaps are one space or none, and are not worth a vector.
    if ((uint8_t)*at <= ' ')
      at = scan_space(at);
    if (lexer->dialect == DIALECT_TEXT ? *at != '#' : at[0] != '/' || at[1] != '/')
      return at;
    at = scan_line(at);
  }
}

// Any token, whatever precedes it.
static NOINLINE void lex_any(Lexer *lexer, const char *at) {
  while (at) {
    const char *start = skip_blanks(lexer, at);
    at = NULL;
    if (is_end(lexer, start))
      lexer->token = (Token){{lexer->limit, lexer->limit}, TOKEN_END, 0};
    else if (ascii_is_digit(*start))
      lex_number(lexer, start);
    else if (*start == '"' || *start == '\'')
      lex_string(lexer, start);
    else if (ascii_starts_word(*start))
      set_token(lexer, TOKEN_WORD, start, scan_word(start + 1));
    else if (*start == '.' && ascii_is_digit(start[1]))
      lex_fraction(lexer, start);
    else if (*start == '/' && start[1] == '*' && lexer->dialect != DIALECT_TEXT)
      at = skip_block_comment(lexer, start);
    else if (*start == '#' && lexer->dialect == DIALECT_LITERAL)
      skip_hash_comment(lexer, start);
    else if (*start > ' ' && *start < 0x7f)
      set_symbol(lexer, start);
    else
      at = lex_stray(lexer, start);
  }
}

// Words and common symbols are most tokens. They need no call, so no registers are saved for them.
void lexer_next(Lexer *lexer) {
  static const bool IS_COMMON_SYMBOL[256] = {
      ['='] = true, [';'] = true, ['{'] = true, ['}'] = true, ['('] = true, [')'] = true,
      ['['] = true, [']'] = true, [','] = true, [':'] = true, ['.'] = true,
  };

  lexer->previous_end = lexer->token.span.end;
  const char *at = skip_blanks(lexer, lexer->text + lexer->previous_end);

  bool is_inside = !is_end(lexer, at);
  if (is_inside && ascii_is_letter(*at))
    set_token(lexer, TOKEN_WORD, at, scan_word(at + 1));
  else if (is_inside && IS_COMMON_SYMBOL[(uint8_t)*at] && !ascii_is_digit(at[1]))
    set_symbol(lexer, at);
  else
    lex_any(lexer, at);
}

void lexer_start(Lexer *lexer, const char *text, Span range, Dialect dialect, Reporter *reporter) {
  *lexer = (Lexer){.text = text, .limit = range.end, .dialect = dialect, .reporter = reporter};
  lexer->token.span.end = range.start;
  lexer_next(lexer);
}

bool lexer_at_line_start(const Lexer *lexer) {
  Str gap = str_between(lexer->text + lexer->previous_end, lexer->text + lexer->token.span.start);
  return str_has_byte(gap, '\n');
}

static Str take_string_body(Lexer *lexer) {
  Str quoted = lexer_text(lexer);
  lexer_next(lexer);
  return (Str){quoted.data + 1, quoted.size - 2};
}

Str lexer_take_strings(Lexer *lexer, Buffer *spill) {
  Str body = take_string_body(lexer);
  if (lexer->token.kind != TOKEN_STRING && !str_has_byte(body, '\\'))
    return body;

  spill->size = 0;
  escape_decode(spill, body);
  while (lexer->token.kind == TOKEN_STRING)
    escape_decode(spill, take_string_body(lexer));
  return buffer_finish(spill);
}

bool lexer_expected(Lexer *lexer, const char *what) {
  if (lexer->gave_up || lexer->token.kind == TOKEN_INVALID)
    return false;
  if (stray_report_conflict(lexer)) {
    lexer_give_up(lexer);
    return false;
  }

  Span span = lexer->token.span;
  if (lexer->token.kind == TOKEN_END)
    return report_failure(lexer->reporter, span, "expected %s, but the %s ends here", what,
                          lexer->dialect == DIALECT_LITERAL ? "value" : "file");

  if (lexer->token.kind == TOKEN_STRING)
    return report_failure(lexer->reporter, span, "expected %s, but found a string", what);
  return report_failure(
      lexer->reporter, span, "expected %s, but found \"%s\"", what,
      str_clip(lexer->reporter->arena, lexer_text(lexer), LONGEST_QUOTED_TOKEN).data);
}

bool lexer_expect(Lexer *lexer, char symbol, const char *where) {
  return lexer_take(lexer, symbol) ||
         lexer_expected(lexer, str_format(lexer->reporter->arena, "\"%c\" %s", symbol, where).data);
}
