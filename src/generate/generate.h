// Code generation: runs what the --X_out flags ask for, and stages the files that come of it.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"
#include "os/output.h"
#include "generate/settings.h"

// Checks what can be checked before compiling: that each --X_opt has a use, and that each
// --X_prefix is well formed and given once. Reports why not.
bool generate_check_settings(const GenerateSettings *settings, Reporter *reporter);

// The generated files as --dependency_out names them, in its order.
typedef VECTOR(Str) GeneratedNames;

// Runs every generator over `schema`, which must have been compiled with source info, and stages
// their files in `batch` for the caller to commit. On failure it reports why, and the caller
// abandons the batch. Memory comes from the reporter's arena.
bool generate_run(const GenerateSettings *settings, const Schema *schema, OutputBatch *batch,
                  GeneratedNames *names, Reporter *reporter);
