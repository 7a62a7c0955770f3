// What the parser's files share. Private to syntax/.
//
// A parse function returns false once it has reported an error that leaves its statement
// unfinished; the enclosing body then skips to the next statement, and leaves a hole.
#pragma once

#include "syntax/holes.h"
#include "syntax/lexer.h"

typedef struct Parser {
  Lexer lexer;
  Arena *arena;
  Reporter *reporter;
  AstFile *file;
  unsigned message_depth;
  bool has_option_import;
  bool has_message;
  bool has_extra_brace;
  bool advised_syntax; // A field without a label has shown that `syntax` was forgotten.
  bool is_broken;      // Something was skipped, so the tree is not the whole file.
  bool skipped_to_end; // So the lexer gave up only because there was nothing left to read.
  HoleSurvey holes;
  uint32_t last_hole_end; // 0 if there is none.
} Parser;

// A `{ ... }` that is being filled.
typedef struct Body {
  Decl *owner;
  Decl **next_child;
  AstOption **next_option;
} Body;

typedef bool StatementParser(Parser *p, Body *body);

static inline bool parser_has_editions(const Parser *p) {
  return p->file->edition >= EDITION_2023;
}

// parser.c: pieces that many productions use.

// Starts a statement of `size` bytes at the current token, and adds it to the body.
void *parser_start(Parser *p, Body *body, DeclKind kind, size_t size);

// Takes the `;` that ends a statement, such as "the field".
bool parser_finish(Parser *p, Decl *decl, const char *statement);

// Statements up to a `}` or the end of the file.
void parse_statements(Parser *p, Body *body, StatementParser *parse_statement);

// body = "{" { statement } "}"
bool parse_body(Parser *p, Decl *owner, const char *noun, StatementParser *parse_statement);

// Takes a lone `;`, if there is one.
bool parse_empty(Parser *p, Body *body);

// `what` names the thing for the error, as in "a field name".
bool parse_word(Parser *p, Word *out, const char *what);
bool parse_dotted_name(Parser *p, Word *out, const char *what);
bool parse_string(Parser *p, Word *out, const char *what);
bool parse_int32(Parser *p, bool may_be_negative, int32_t *value, Span *span, const char *what);

// parse_option.c
bool parse_option_statement(Parser *p, Body *body);
bool parse_brackets(Parser *p, Decl *decl);

// parse_message.c
bool parse_message_name(Parser *p, Word *out, const char *what);
bool parse_extend(Parser *p, Body *body);

// Whether a message or an enum starts here; and either one.
bool parser_at_definition(const Parser *p);
bool parse_definition(Parser *p, Body *body);

// parse_ranges.c
bool parse_extensions(Parser *p, Body *body);
bool parse_reserved(Parser *p, Body *body);
