// The check that stands between the formatter and a user's file.
#pragma once

#include "syntax/tokens.h"

// Returns whether `new` has the declarations, option values and comments of `old`, with each
// comment attached to the same declaration. If not, it reports the first place in `old`, which is
// the reporter's source, that differs.
bool proof_holds(Arena *arena, Reporter *reporter, const LosslessFile *old,
                 const LosslessFile *new);
