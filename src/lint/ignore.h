// Comments that switch rules off: `cproto:ignore RULE` and `buf:lint:ignore RULE`.
#pragma once

#include "lint/rules.h"

// Whether a trimmed line of a comment is one of these.
bool ignore_is_directive(Str line);

typedef VECTOR(Str) DirectiveList;

// Adds the directives in the source text of a comment, each from its first word to its line's end.
void ignore_find_directives(Arena *arena, Str comment, bool includes_bufs,
                            DirectiveList *directives);

// Drops those of `l->findings` that the file's comments excuse, and adds one for each fault in such
// a comment.
void ignore_apply(Linter *l, const File *file);
