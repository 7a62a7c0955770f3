// The formatter: a .proto file's text in, the same schema in the standard layout out.
//
//   EditList edits;
//   if (format_edits(arena, &reporter, style, &edits)) // Of reporter.source.
//     bytes = edits_apply(&edits);
//
// It reads no other file and prints nothing. Each function fails, after reporting an error, if the
// source has a syntax error. The parser's warnings are not passed on.
#pragma once

#include "diag/diagnostic.h"
#include "edit/edit.h"
#include "format/style.h"

// Gives the changes as a settled list of edits to whole lines, which is empty if there are none.
// It also fails if the result would not mean the same.
bool format_edits(Arena *arena, Reporter *reporter, FormatStyle style, EditList *edits);

// The same as a whole file: its bytes, in the source's encoding and with its line ends. The data is
// NULL after a failure.
Str format_text(Arena *arena, Reporter *reporter, FormatStyle style);

// Finds only the first line that would change, or NO_SPAN, which takes half the time.
bool format_first_change(Arena *arena, Reporter *reporter, FormatStyle style, Span *line);
