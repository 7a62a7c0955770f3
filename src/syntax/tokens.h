// Every token and comment of a file, for tools that must lose nothing. Compiling never asks.
//
// White space is kept only as the number of line feeds before each piece:
//
//   int32 a = 1; // one       tokens    int32  a  =  1  ;  }  (end)
//                             comments  "// one" with 0 line feeds before it, "// two" with 2
//   // two                    Both stand before the `}`, so its comments_end is 2.
//   }
#pragma once

#include "syntax/ast.h"
#include "syntax/lexer.h"

// What parts a piece from the one before it. Any number of blank lines counts as one.
typedef enum SMALL_ENUM Break { SAME_LINE, NEW_LINE, BLANK_LINE } Break;

// One `/* */`, or one `//` line without the white space at its end.
typedef struct Comment {
  Span span;
  Break before;
  bool is_block;
} Comment;

typedef struct KeptToken {
  Span span;
  uint32_t comments_end; // How many of the file's comments precede it.
  TokenKind kind;
  char symbol;
  Break before;
} KeptToken;

typedef struct LosslessFile {
  Str text;
  const AstFile *tree;
  VECTOR(KeptToken) tokens; // The last is a TOKEN_END.
  VECTOR(Comment) comments;
} LosslessFile;

// As parse_file(), but returns NULL after any error.
const LosslessFile *parse_file_losslessly(Arena *arena, Reporter *reporter);

// The first token that starts at or after `offset`.
const KeptToken *lossless_token_at(const LosslessFile *file, uint32_t offset);

static inline Str lossless_text(const LosslessFile *file, Span span) {
  return (Str){file->text.data + span.start, span.end - span.start};
}

// Whether a token, which is not the first, starts on the line where the one before it ends.
static inline bool lossless_shares_line(const LosslessFile *file, const KeptToken *token) {
  return !str_has_byte(lossless_text(file, (Span){token[-1].span.end, token->span.start}), '\n');
}

// The first statement, from this one on, that is not a lone `;`. May be NULL.
static inline const Decl *decl_skip_empty(const Decl *decl) {
  while (decl && decl->kind == DECL_EMPTY)
    decl = decl->next;
  return decl;
}

// What holds a statement's body: itself, or for a group its message.
static inline const Decl *decl_body_owner(const Decl *decl) {
  return decl->kind == DECL_FIELD && as_ast_field(decl)->group ? as_ast_field(decl)->group : decl;
}
