// --fix and --diff of `cproto lint`.
#pragma once

#include "cli/workspace.h"
#include "lint/lint.h"

// Compiles the inputs as the fixes would leave them. Returns NULL after reporting that it failed.
const Schema *lint_fix_try(Workspace *w, FileFixes fixes);

// Writes all the files, or none.
bool lint_fix_write(Workspace *w, FileFixes fixes);

void lint_fix_print_diff(Workspace *w, FileFixes fixes);
