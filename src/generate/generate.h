// Code generation: runs what the --X_out flags ask for, and stages the files that come of it.
//
//   Generation *generation = generate_plan(arena, &settings);
//   ... compile, with the source info that generate_source_info_need() asks for ...
//   generate_run(generation, schema, &watcher, &batch, &names, reporter);
#pragma once

#include "generate/kind.h"

// Checks what can be checked before compiling. Reports why not.
bool generate_check_settings(const GenerateSettings *settings, Reporter *reporter);

// Chooses the kind of each generator.
Generation *generate_plan(Arena *arena, const GenerateSettings *settings);

SourceInfoNeed generate_source_info_need(const Generation *g);

// Runs every generator, and stages their files in `batch` for the caller to commit. `names` gets
// them as --dependency_out lists them. On failure it reports why, and the caller abandons the
// batch.
bool generate_run(Generation *g, const Schema *schema, const GenerateWatcher *watcher,
                  OutputBatch *batch, PathList *names, Reporter *reporter);
