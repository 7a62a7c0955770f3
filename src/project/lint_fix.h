// Proves that lint's fixes leave schemas which compile.
#pragma once

#include "lint/lint.h"
#include "project/project.h"

// Compiles the inputs as the fixes would leave them. Returns NULL after reporting that it failed.
const Schema *lint_fix_try(Project *project, FileFixes fixes);
