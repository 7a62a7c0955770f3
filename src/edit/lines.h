// The layout of the text around an offset. A blank is any white space but LF.
#pragma once

#include "source/source.h"

// Where the run of blanks that ends, or starts, at `offset` has its other end.
uint32_t blanks_start(Str text, uint32_t offset);
uint32_t blanks_end(Str text, uint32_t offset);

// Whether only blanks stand between `offset` and that end of its line.
bool starts_line(Str text, uint32_t offset);
bool ends_line(Str text, uint32_t offset);

uint32_t line_start(Str text, uint32_t offset);

// Just past the next LF, or the end of the text.
uint32_t next_line_start(Str text, uint32_t offset);
