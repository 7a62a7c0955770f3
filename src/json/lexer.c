// Cuts JSON into tokens, and explains the ways in which near-JSON falls short.
#include "json/lexer.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "json/text.h"

enum { UNICODE_ESCAPE_SIZE = 6 };

static void set_token(JsonLexer *lexer, JsonToken token, const char *start, const char *end) {
  lexer->token = token;
  lexer->span = (Span){(uint32_t)(start - lexer->text.data), (uint32_t)(end - lexer->text.data)};
}

static COLD void set_fault(JsonLexer *lexer, const char *start, const char *end,
                           const char *fault) {
  set_token(lexer, JSON_INVALID, start, end);
  lexer->fault = fault;
}

static Str rest_from(const JsonLexer *lexer, const char *at) {
  return str_between(at, lexer->text.data + lexer->text.size);
}

// The value of the \u escape at `at`, or UINT32_MAX if there is none.
static uint32_t unicode_escape(const char *at) {
  if (at[0] != '\\' || at[1] != 'u')
    return UINT32_MAX;

  uint32_t unit = 0;
  for (size_t i = 2; i < UNICODE_ESCAPE_SIZE; i++) {
    int digit = ascii_hex_value(at[i]);
    if (digit < 0)
      return UINT32_MAX;
    unit = unit << 4 | (uint32_t)digit;
  }
  return unit;
}

// Returns the size of the escape, or 0 if it is malformed.
static size_t read_escape(const char *at, uint32_t *code_point) {
  static const char MEANINGS[128] = {['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
                                     ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t'};
  uint8_t letter = (uint8_t)at[1];
  if (letter < COUNT_OF(MEANINGS) && MEANINGS[letter]) {
    *code_point = (uint8_t)MEANINGS[letter];
    return 2;
  }

  *code_point = unicode_escape(at);
  if (*code_point == UINT32_MAX || utf16_is_low_surrogate(*code_point))
    return 0;
  if (!utf16_is_high_surrogate(*code_point))
    return UNICODE_ESCAPE_SIZE;

  uint32_t low = unicode_escape(at + UNICODE_ESCAPE_SIZE);
  if (!utf16_is_low_surrogate(low))
    return 0;
  *code_point = utf16_join(*code_point, low);
  return (size_t)2 * UNICODE_ESCAPE_SIZE;
}

static COLD const char *string_fault(const JsonLexer *lexer, const char *at) {
  if (*at == '\\')
    return unicode_escape(at) == UINT32_MAX
               ? "malformed escape; for a backslash itself, write \"\\\\\""
               : "this escape is half of a surrogate pair, and the other half is missing";
  if ((uint8_t)*at >= 0x80)
    return "this string is not valid UTF-8; save the file as UTF-8";
  if (*at == '\n' || *at == '\r' || !rest_from(lexer, at).size)
    return "this string is not closed on its line; add the closing quote";
  return "control character in a string; write it as an escape";
}

// Printable ASCII. As a signed number, any byte past ASCII is negative.
static bool is_plain(char c) {
  return (int8_t)c >= ' ' && c != '"' && c != '\\';
}

static void lex_string(JsonLexer *lexer, const char *start) {
  lexer->has_escapes = false;
  const char *at = start + 1;
  for (size_t size;; at += size) {
    while (is_plain(*at))
      at++;
    if (*at == '"')
      break;

    uint32_t ignored;
    if (*at == '\\') {
      lexer->has_escapes = true;
      size = read_escape(at, &ignored);
    } else {
      size = (uint8_t)*at < ' ' ? 0 : utf8_decode(rest_from(lexer, at), &ignored);
    }
    if (!size) {
      const char *end = rest_from(lexer, at).size ? at + 1 : at;
      set_fault(lexer, at, end, string_fault(lexer, at));
      return;
    }
  }
  set_token(lexer, JSON_STRING, start, at + 1);
}

static void lex_number(JsonLexer *lexer, const char *start) {
  const char *end = start + json_number_size(rest_from(lexer, start));
  if (end > start && !ascii_is_word(*end) && *end != '.')
    set_token(lexer, JSON_NUMBER, start, end);
  else
    set_fault(lexer, start, scan_word(end + 1),
              "this is not a JSON number; write it like 12, -0.5 or 1e9");
}

static void lex_word(JsonLexer *lexer, const char *start) {
  Str word = str_between(start, scan_word(start));
  JsonToken token = JSON_INVALID;
  if (str_is(word, "true"))
    token = JSON_TRUE;
  else if (str_is(word, "false"))
    token = JSON_FALSE;
  else if (str_is(word, "null"))
    token = JSON_NULL;
  set_token(lexer, token, start, start + word.size);
  lexer->fault = NULL;
}

static COLD void lex_stray(JsonLexer *lexer, const char *at) {
  uint32_t character = 0;
  size_t size = MAX(utf8_decode(rest_from(lexer, at), &character), 1);

  const char *fault = NULL;
  if (*at == '/' || *at == '#')
    fault = "JSON has no comments; delete this one";
  else if (*at == '\'' || character == 0x201c || character == 0x201d)
    fault = "JSON strings take straight double quotes";
  else if (!*at)
    fault = "NUL byte; if this is UTF-16, save it with a byte order mark, or as UTF-8";
  else if (character == 0xa0)
    fault = "no-break space (U+00A0); use a plain one";
  set_fault(lexer, at, at + size, fault);
}

void json_seek(JsonLexer *lexer, uint32_t offset) {
  const char *at = lexer->text.data + offset;
  while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r')
    at++;

  char c = *at;
  if (c == '"')
    lex_string(lexer, at);
  else if (c == ',' || c == ':' || c == '{' || c == '}' || c == '[' || c == ']')
    set_token(lexer, (JsonToken)c, at, at + 1);
  else if (c == '-' || ascii_is_digit(c))
    lex_number(lexer, at);
  else if (ascii_starts_word(c))
    lex_word(lexer, at);
  else if (!rest_from(lexer, at).size)
    set_token(lexer, JSON_END, at, at);
  else
    lex_stray(lexer, at);
}

Str json_token_text(const JsonLexer *lexer, Buffer *spill) {
  Str text = str_drop(str_take(lexer->text, lexer->span.end), lexer->span.start);
  if (lexer->token != JSON_STRING)
    return text;
  text = (Str){text.data + 1, text.size - 2};
  if (!lexer->has_escapes)
    return text;

  spill->size = 0;
  for (size_t plain; (plain = str_find_byte(text, '\\')) != STR_NOT_FOUND;) {
    uint32_t code_point;
    buffer_append(spill, str_take(text, plain));
    text = str_drop(text, plain + read_escape(text.data + plain, &code_point));
    utf8_append(spill, code_point);
  }
  buffer_append(spill, text);
  return buffer_view(spill);
}

bool json_expected(const JsonLexer *lexer, const char *what) {
  Reporter *reporter = lexer->reporter;
  if (lexer->token == JSON_INVALID && lexer->fault)
    return report_failure(reporter, lexer->span, "%s", lexer->fault);
  if (lexer->token == JSON_END)
    return report_failure(reporter, lexer->span, "expected %s, but the file ends here", what);
  if (lexer->token == JSON_STRING)
    return report_failure(reporter, lexer->span, "expected %s, but found a string", what);
  Str found = str_clip(reporter->arena, json_token_text(lexer, NULL), LONGEST_QUOTED_TOKEN);
  return report_failure(reporter, lexer->span, "expected %s, but found \"%s\"", what, found.data);
}

JsonStep json_step(JsonLexer *lexer, JsonToken closer, bool is_first) {
  bool is_object = closer == JSON_CLOSE_OBJECT;
  if (is_first)
    json_next(lexer);
  if (json_take(lexer, closer))
    return JSON_STEP_DONE;

  Span comma = lexer->span;
  if (!is_first && !json_take(lexer, JSON_COMMA))
    json_expected(lexer, is_object ? "\",\" or \"}\"" : "\",\" or \"]\"");
  else if (lexer->token == closer)
    report_error(lexer->reporter, comma, "JSON allows no comma after the last item; delete it");
  else if (is_object && lexer->token != JSON_STRING)
    json_expected(lexer, "a key in double quotes");
  else
    return JSON_STEP_ITEM;
  return JSON_STEP_FAILED;
}

bool json_take_key(JsonLexer *lexer) {
  json_next(lexer);
  return json_take(lexer, JSON_COLON) || json_expected(lexer, "\":\" after the key");
}
