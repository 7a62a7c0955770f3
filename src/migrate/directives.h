// Keeps lint's ignore comments in force when a group becomes a message and a field.
#pragma once

#include "lint/directive.h"
#include "syntax/ast.h"

// These add the directives in the comment above a declaration, and in the one after its "{".
void directives_above(Arena *arena, Str text, const Decl *decl, DirectiveList *found);
void directives_after_brace(Arena *arena, Str text, const Decl *decl, DirectiveList *found);

// Comment lines to put directly before a statement that has this indentation, or that does not
// start its line if the data is NULL. Empty if there are no directives.
Str directives_spell(Arena *arena, DirectiveList directives, Str indent);
