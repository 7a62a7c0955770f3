// The parser's entry point.
#pragma once

#include "diag/diagnostic.h"
#include "syntax/ast.h"

// Parses the reporter's source into `arena`; the tree points into the source's text. After an error
// it goes on at the next statement, and what it had to skip is a hole: see AstFile.holes. It never
// returns NULL.
AstFile *parse_file(Arena *arena, Reporter *reporter);
