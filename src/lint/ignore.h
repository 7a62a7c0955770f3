// Applies the comments that switch rules off.
#pragma once

#include "lint/rules.h"

// Drops those of `l->findings` that the file's comments excuse, and adds one for each fault in such
// a comment.
void ignore_apply(Linter *l, const File *file);
