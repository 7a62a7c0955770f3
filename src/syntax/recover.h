// What the parser does once a statement or a file has failed. Private to syntax/.
#pragma once

#include "syntax/parser.h"

// A file with this many is not a schema, and reading on would only cost memory.
enum { MOST_SYNTAX_ERRORS = 10000 };

// recover.c

// The blanks before `offset`, or UINT32_MAX if anything else precedes it on its line.
uint32_t indent_at(const Lexer *lexer, uint32_t offset);

// Moves on from the failed statement that began at `start`, to the next one or to the body's `}`.
void recover_from_statement(Parser *p, const Body *body, uint32_t start) COLD;

// A brace that the indentation shows to be missing or extra.
typedef struct BraceFault {
  const char *message;
  Span span;
  Span opening;       // The `{` concerned.
  const char *remark; // On that; may be NULL.
  uint32_t offset;    // Writing `mend` here corrects it, and moves nothing.
  char mend;
} BraceFault;

// Looks for the first one in a file that has failed to parse.
bool recover_find_brace(const Parser *p, BraceFault *fault) COLD;

// mistakes.c

// What a statement that failed at the current token was probably meant to be; NULL if unclear.
const char *mistake_in_statement(const Parser *p, DeclKind owner, uint32_t start) COLD;
