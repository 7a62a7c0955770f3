// The lexer, for .proto files and for the text format. It holds one token at a time.
#pragma once

#include "base/buffer.h"
#include "diag/diagnostic.h"

typedef enum SMALL_ENUM TokenKind {
  TOKEN_END,
  TOKEN_WORD,
  TOKEN_INTEGER,
  TOKEN_FLOAT,
  TOKEN_STRING,
  TOKEN_SYMBOL,
  TOKEN_INVALID, // Already reported.
} TokenKind;

typedef enum SMALL_ENUM Dialect {
  DIALECT_PROTO,
  DIALECT_LITERAL, // Inside an option's braces: `#` also hides the rest of its line.
  DIALECT_TEXT,    // A text-format file: `#` is the only comment, and a float may end in `f`.
} Dialect;

typedef struct Token {
  Span span;
  TokenKind kind;
  char symbol; // 0 unless it is a TOKEN_SYMBOL.
} Token;

typedef struct Lexer {
  const char *text; // Offsets count from here.
  uint32_t limit;
  uint32_t previous_end;
  Token token;
  Dialect dialect;
  bool gave_up;          // After a fault that makes all further errors noise.
  uint32_t strays_named; // The kinds of stray character that have had their one error.
  Reporter *reporter;
} Lexer;

// Reads the first token of text[range]. The text, at or after the range, is padded for scanning.
void lexer_start(Lexer *lexer, const char *text, Span range, Dialect dialect, Reporter *reporter);

void lexer_next(Lexer *lexer);

// Reads the first token at or after `offset`, which must not be inside a token or a comment.
static inline void lexer_skip_to(Lexer *lexer, uint32_t offset) {
  lexer->token = (Token){.span = {offset, offset}};
  lexer_next(lexer);
}

static inline Str lexer_text(const Lexer *lexer) {
  return (Str){lexer->text + lexer->token.span.start,
               lexer->token.span.end - lexer->token.span.start};
}

static inline bool lexer_at(const Lexer *lexer, char symbol) {
  return lexer->token.symbol == symbol;
}

static inline bool lexer_at_word(const Lexer *lexer, const char *word) {
  return str_is(lexer_text(lexer), word);
}

// These move past the token if it is the one asked for.
static inline bool lexer_take(Lexer *lexer, char symbol) {
  if (!lexer_at(lexer, symbol))
    return false;
  lexer_next(lexer);
  return true;
}

static inline bool lexer_take_word(Lexer *lexer, const char *word) {
  if (!lexer_at_word(lexer, word))
    return false;
  lexer_next(lexer);
  return true;
}

// From `start` to the end of the last token taken.
static inline Span lexer_span_from(const Lexer *lexer, uint32_t start) {
  return (Span){start, lexer->previous_end};
}

// Whether a line ends between the last token and this one.
bool lexer_at_line_start(const Lexer *lexer);

// Takes a run of adjacent strings, at least one, and decodes them. The result lies in the text if
// it can, and otherwise in `spill`, which is emptied first.
Str lexer_take_strings(Lexer *lexer, Buffer *spill);

// Reports "expected WHAT, but found ...", unless the token has had its error. Returns false.
bool lexer_expected(Lexer *lexer, const char *what) COLD;

// Takes the symbol, or reports that it is missing `where` ("after the field's name").
bool lexer_expect(Lexer *lexer, char symbol, const char *where);

// Ends the input here, and keeps later errors from being reported.
void lexer_give_up(Lexer *lexer);
