// A `#` comment ends only at LF, so where lines end in CR alone it hides the lines after it.
#pragma once

#include "diag/diagnostic.h"

// Warns if that happens in `reporter->source`. If the text has no LF at all, its lines are then
// made to end in LF, so that it is read as it was meant. Any other text is left as it is.
void text_check_line_ends(Reporter *reporter);
