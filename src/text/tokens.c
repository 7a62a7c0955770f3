// Brackets, strings, and the names of extensions and of the types in an Any.
#include "text/tokens.h"

#include "base/escape.h"
#include "base/scan.h"
#include "base/utf8.h"
#include "model/element.h"

bool text_check_depth(TextReader *r, size_t depth) {
  unsigned limit = text_is_literal(r) ? DEEPEST_OPTION : DEEPEST_TEXT;
  return depth < limit ||
         report_failure(r->lexer.reporter, r->lexer.token.span,
                        "this value is nested too deeply; the limit is %u levels", limit);
}

char text_open_message(TextReader *r, size_t depth) {
  if (!text_check_depth(r, depth))
    return 0;
  if (lexer_take(&r->lexer, '<'))
    return '>';
  return lexer_expect(&r->lexer, '{', "to open a message") ? '}' : 0;
}

// ---- Strings ----

// What is wrong with a well-formed escape, or NULL.
static const char *escape_fault(Str escape) {
  enum { LAST_CHARACTER = 0x10ffff };
  if (ascii_lower(escape.data[1]) != 'u')
    return NULL;
  uint32_t value = 0;
  for (size_t i = 2; i < escape.size; i++)
    value = value << 4 | (uint32_t)ascii_hex_value(escape.data[i]);

  if (utf16_is_high_surrogate(value) || utf16_is_low_surrogate(value))
    return "this escape is a UTF-16 surrogate, not a character; write a pair of them as one "
           "escape, such as \\U0001f600";
  return value > LAST_CHARACTER ? "this escape is past the last character, \\U0010ffff" : NULL;
}

static bool check_escapes(const Lexer *lexer) {
  Str rest = lexer_text(lexer);
  for (size_t plain; (plain = str_find_byte(rest, '\\')) != STR_NOT_FOUND;) {
    rest = str_drop(rest, plain);
    Str escape = str_take(rest, escape_size(rest));
    const char *fault = escape_fault(escape);
    if (fault) {
      uint32_t start = (uint32_t)(escape.data - lexer->text);
      return report_failure(lexer->reporter, (Span){start, start + (uint32_t)escape.size}, "%s",
                            fault);
    }
    rest = str_drop(rest, escape.size);
  }
  return true;
}

static NOINLINE bool read_checked_strings(TextReader *r, Str *bytes) {
  r->spill.size = 0;
  for (Lexer *lexer = &r->lexer; lexer->token.kind == TOKEN_STRING; lexer_next(lexer)) {
    if (!check_escapes(lexer))
      return false;
    Str quoted = lexer_text(lexer);
    escape_decode(&r->spill, (Str){quoted.data + 1, quoted.size - 2});
  }
  *bytes = buffer_view(&r->spill);
  return true;
}

bool text_read_strings(TextReader *r, Str *bytes) {
  if (r->checks_escapes)
    return read_checked_strings(r, bytes);
  *bytes = lexer_take_strings(&r->lexer, &r->spill);
  return true;
}

// ---- Names in brackets ----

static bool fits_url(char c) {
  return ascii_is_word(c) || c == '.' || str_has_byte(STR("/-~!$&()*+,;=%"), c);
}

// In a file, what follows is taken as it stands, since a host such as 3d.example.com is not made of
// tokens. This moves to the first token that cannot be part of a URL.
static void take_raw_url(Lexer *lexer, Buffer *url) {
  const char *at = lexer->text + lexer->token.span.end;
  for (;;) {
    if (fits_url(*at))
      buffer_push(url, *at++);
    else if (ascii_is_space(*at))
      at++;
    else if (*at == '#')
      at = scan_line(at);
    else
      break;
  }

  lexer->token.span.end = (uint32_t)(at - lexer->text);
  lexer_next(lexer);
}

static void take_url_tokens(Lexer *lexer, Buffer *url) {
  lexer_next(lexer);
  while (text_at_bare_value(lexer) || fits_url(lexer->token.symbol)) {
    buffer_append(url, lexer_text(lexer));
    lexer_next(lexer);
  }
}

bool text_read_bracketed_name(TextReader *r, Word *name) {
  Lexer *lexer = &r->lexer;
  uint32_t start = lexer->token.span.start;
  r->spill.size = 0;
  if (text_is_literal(r))
    take_url_tokens(lexer, &r->spill);
  else
    take_raw_url(lexer, &r->spill);

  if (!r->spill.size)
    return lexer_expected(lexer, "a name after \"[\"");
  if (!lexer_take(lexer, ']'))
    return lexer_expected(lexer, "\"]\" after the name");

  *name = (Word){buffer_view(&r->spill), lexer_span_from(lexer, start)};
  if (!is_dotted_name(str_after_last(name->text, '/')))
    return report_failure(lexer->reporter, name->span,
                          "\"%.*s\" is not a name; write it in full, with no leading dot",
                          STR_ARG(name->text));
  return true;
}
