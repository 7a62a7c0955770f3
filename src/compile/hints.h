// Errors about files that are missing, with whatever help a look at the disk can give.
// Private to compile/.
#pragma once

#include "compile/graph.h"

// Reports why `missing` could not be loaded. `span` is its import statement in the reporter's
// source, or NO_SPAN if it is an input. After many earlier ones, no advice is sought.
void hints_report_missing(const Compiler *compiler, Reporter *reporter, Span span,
                          const Unit *missing, size_t earlier_count);

// Rewords the unit's errors about unknown names that some file which is not imported defines, and
// keeps only the first for each such file. Each name that it looks for uses up one search.
void hints_suggest_imports(const Compiler *compiler, Unit *unit, unsigned *searches_left);
