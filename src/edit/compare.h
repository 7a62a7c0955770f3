// From two versions of a text to the edits between them. CRLF and LF count as the same line end.
#pragma once

#include "edit/edit.h"

// The first line of `old` that `new` does not have in the same place, without its line end; or
// NO_SPAN if the two agree.
Span compare_first_change(Str old, Str new);

// Adds to an empty list the edits of whole lines that turn its text into `new`, and leaves it
// settled. The cost is linear. The edits are few if the texts differ mostly in their layout.
void compare_add_edits(EditList *edits, Str new);
