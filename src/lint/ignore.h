// Comments that switch rules off: `cproto:ignore RULE` and `buf:lint:ignore RULE`.
#pragma once

#include "lint/rules.h"

// Whether a trimmed line of a comment is one of these.
bool ignore_is_directive(Str line);

// Drops those of `l->findings` that the file's comments excuse, and adds one for each fault in such
// a comment.
void ignore_apply(Linter *l, const File *file);
