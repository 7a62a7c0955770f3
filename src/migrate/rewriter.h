// Turning a plan into edits. Private to migrate/.
#pragma once

#include "migrate/plan.h"

typedef struct Rewriter {
  Migration *migration;
  const Goal *goal;
  Plan plan;
  Arena *arena; // The edits' own.
  Str text;
  EditList *edits; // The file's, or those of a part that is about to be moved.
} Rewriter;

// rewrite_header.c: the edition, the imports and the file's options.
void rewrite_header(Rewriter *r);

// rewrite_body.c: the definitions in a file or a message.
void rewrite_members(Rewriter *r, const Decl *owner);

// rewrite_options.c

typedef VECTOR(Str) Lines;

// Adds an `option` statement for each of the declaration's new settings.
void append_option_statements(const Rewriter *r, const Decl *decl, Lines *lines);

// Whether the goal's edition no longer has this option of a file or a field.
bool option_must_go(const Rewriter *r, const Element *owner, const AstOption *option);

// NULL if there is none. New settings go after it, since a `{ ... }` value must come before any
// setting of its parts.
const Decl *last_features_statement(const Decl *owner);

// These give a declaration its new settings, in its braces or in brackets. `end` is where its
// number ends.
void rewrite_option_statements(Rewriter *r, const Decl *decl);
void rewrite_brackets(Rewriter *r, const Decl *decl, uint32_t end);
