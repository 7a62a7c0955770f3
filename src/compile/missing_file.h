// The error about a file that cannot be loaded, with whatever help a look at the disk can give.
// Private to compile/.
#pragma once

#include "compile/compiler.h"

// `error` is what tree_load() returned for `source`. `span` is its import statement in the
// reporter's source, or NO_SPAN if it is an input. After many earlier ones, no advice is sought.
void missing_file_report(const Compiler *compiler, Reporter *reporter, Span span,
                         const Source *source, int error, size_t earlier_count);
