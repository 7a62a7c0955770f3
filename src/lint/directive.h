// The lines of a comment that switch rules off: `cproto:ignore RULE` and `buf:lint:ignore RULE`.
#pragma once

#include "base/str.h"
#include "base/vector.h"

#define OWN_DIRECTIVE STR("cproto:ignore")
#define BUF_DIRECTIVE STR("buf:lint:ignore")

// A line of a comment, without the blanks, slashes and stars that it starts with.
Str directive_skip_marks(Str line);

// Whether a trimmed line of a comment is one of these.
bool directive_starts(Str line);

typedef VECTOR(Str) DirectiveList;

// Adds the directives in the source text of a comment, each from its first word to its line's end.
void directive_find_all(Arena *arena, Str comment, bool includes_bufs, DirectiveList *directives);
