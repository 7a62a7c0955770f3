// The small parts of the text format that reading and skipping share. Private to text/.
#pragma once

#include "text/reader.h"

static inline bool text_is_literal(const TextReader *r) {
  return r->lexer.dialect != DIALECT_TEXT;
}

// A field may be followed by one `;` or `,`.
static inline void text_take_separator(Lexer *lexer) {
  if (!lexer_take(lexer, ';'))
    lexer_take(lexer, ',');
}

static inline bool text_at_message_end(const Lexer *lexer) {
  return lexer_at(lexer, '}') || lexer_at(lexer, '>') || lexer->token.kind == TOKEN_END;
}

// A word or a number.
static inline bool text_at_bare_value(const Lexer *lexer) {
  TokenKind kind = lexer->token.kind;
  return kind == TOKEN_WORD || kind == TOKEN_INTEGER || kind == TOKEN_FLOAT;
}

// Reports if another bracket cannot be opened inside `depth` others.
bool text_check_depth(TextReader *r, size_t depth);

// Takes `{` or `<`, and returns the symbol that closes it, or 0 after an error.
char text_open_message(TextReader *r, size_t depth);

// Takes a run of adjacent strings, at least one. The bytes last until `spill` is next used.
bool text_read_strings(TextReader *r, Str *bytes);

// bracketed_name = "[" ( full_name | type_url ) "]", in which spaces are dropped
bool text_read_bracketed_name(TextReader *r, Word *name);
