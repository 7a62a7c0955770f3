// Errors about files that are missing, with whatever help a look at the disk can give.
// Private to compile/.
#pragma once

#include "compile/graph.h"

// Reports why `missing` could not be loaded. `span` is its import statement in the reporter's
// source, or NO_SPAN if it is an input. After many earlier ones, no advice is sought.
void hints_report_missing(const Compiler *compiler, Reporter *reporter, Span span,
                          const Unit *missing, size_t earlier_count);

// Rewords the error about an unknown name, if some file that is not imported defines it.
void hints_suggest_import(const Compiler *compiler, Arena *arena, const File *user,
                          const UnknownName *unknown);
