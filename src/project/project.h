// Project: the schemas that a tool works on. It knows the settings, the roots and the chosen files.
//
// Nothing in project/ prints or exits, so the commands and the language server can share it:
//
//   Project project = {.arena = &compiler->arena, .compiler = compiler, .reporter = &faults};
//   if (project_load_config(&project, choice) && project_add_inputs(&project)) {
//     project_drop_ignored(&project);
//     compiler_run(project.compiler, 0);
//   }
//
// That compiles all modules together. modules.h parts a Project into one for each.
#pragma once

#include "compile/compiler.h"
#include "compile/walk.h"
#include "project/config.h"

typedef struct GitIgnoreCache GitIgnoreCache;

typedef struct Project {
  Arena *arena; // The first compiler's.
  Compiler *compiler;
  Reporter *reporter; // For faults in the paths and the settings, as opposed to the schemas.
  PathList paths;     // The files and folders that were asked for.

  Config config;
  const ConfigModule *module; // The one that it stands for; NULL if it stands for several.
  size_t given_root_count;    // Of the compiler's roots, this many at the end came from -I.
  bool has_sought_config;     // No flag named one, or said to read none.

  GitIgnoreCache *git_ignores;
  VECTOR(Compiler *) helpers; // From project_new_compiler().
} Project;

// Finds and reads the configuration, if there is one, and gives the compiler its roots. Those that
// it has already replace cproto.txtpb's, and follow buf's. Returns false after reporting a fault.
bool project_load_config(Project *project, ConfigChoice choice);

// Makes `paths` the compiler's inputs, each file once. With no paths, it takes the files under the
// current folder that are under a root. With no roots, the current folder becomes one.
bool project_add_inputs(Project *project);

// Takes the files that the configuration ignores out of the compiler's inputs.
void project_drop_ignored(Project *project);

// What a walk of a folder leaves out: the files of no module, and what git ignores if so set.
WalkFilter project_walk_filter(const Project *project);

// The same with git's part alone, for a folder outside the project.
WalkFilter project_git_filter(const Project *project);

// Takes the warnings that `no_warn_in` covers out of what the compiler has reported.
void project_drop_warnings(Project *project);

// Another compiler, for an older or an edited version of the schemas. It has the same number of
// jobs and no roots, is under the same guard, and is not to be freed; arena_release() on its arena
// gives the memory back early.
Compiler *project_new_compiler(Project *project);
