// Project: the schemas that a tool works on. It knows the settings, the roots and the chosen files.
//
// Nothing in project/ prints or exits, so the commands and the language server can share it:
//
//   Project project = {.arena = &compiler->arena, .compiler = compiler, .reporter = &faults};
//   if (project_load_config(&project, choice) && project_add_inputs(&project)) {
//     project_drop_ignored(&project);
//     compiler_run(project.compiler, 0);
//   }
#pragma once

#include "compile/compiler.h"
#include "project/config.h"

typedef struct Project {
  Arena *arena; // The compiler's.
  Compiler *compiler;
  Reporter *reporter; // For faults in the paths and the settings, as opposed to the schemas.
  PathList paths;     // The files and folders that were asked for.
  Config config;
  VECTOR(Compiler *) helpers; // From project_new_compiler().
} Project;

// Finds and reads the configuration, if there is one, and gives the compiler its roots unless it
// has some. Returns false after reporting a fault.
bool project_load_config(Project *project, ConfigChoice choice);

// Makes `paths` the compiler's inputs, each file once. With no paths, it takes the files under the
// current folder that are under a root. With no roots, the current folder becomes one.
bool project_add_inputs(Project *project);

// Takes the files that the configuration ignores out of the compiler's inputs.
void project_drop_ignored(Project *project);

// Another compiler, for an older or an edited version of the schemas. It has the same number of
// jobs and no roots, is under the same guard, and is not to be freed; arena_release() on its arena
// gives the memory back early.
Compiler *project_new_compiler(Project *project);
