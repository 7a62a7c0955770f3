// The parts of a file that its author has kept from the formatter:
//
//   // cproto:format off        or clang-format off, in either kind of comment
//   ...
//   // cproto:format on         or the end of the file
#pragma once

#include "syntax/tokens.h"

// In order. Each runs from the start of its first marker to the end of its last, or to NO_OFFSET.
typedef VECTOR(Span) RegionList;

RegionList regions_find(Arena *arena, const LosslessFile *file);

bool regions_overlap(const RegionList *regions, Span span);
