// The order of a file's own statements: syntax, package, imports, options, and then the rest.
#pragma once

#include "syntax/tokens.h"

typedef enum Section {
  SECTION_SYNTAX,
  SECTION_PACKAGE,
  SECTION_IMPORTS,
  SECTION_OPTIONS,
  SECTION_DEFINITIONS
} Section;

typedef struct TopStatement {
  const Decl *decl;
  Section section;
  size_t index; // In the source, not counting empty statements.
  // Within a section, the statements are sorted by these two.
  bool comes_late;
  Str key;
} TopStatement;

typedef VECTOR(TopStatement) TopStatementList;

// In the order of the source, and without the empty ones.
TopStatementList order_list(Arena *arena, const LosslessFile *file);

// Sorts them, as far as that cannot change the value of an option.
void order_sort(Arena *arena, const AstFile *tree, TopStatementList *statements);
