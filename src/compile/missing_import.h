// Errors that a forgotten import explains. Private to compile/.
#pragma once

#include "compile/graph.h"

// Rewords the unit's errors about unknown names that some file which is not imported defines, and
// keeps only the first for each such file. Each name that it looks for uses up one search.
void missing_imports_suggest(const Compiler *compiler, Unit *unit, unsigned *searches_left);
