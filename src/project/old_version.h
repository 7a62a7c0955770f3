// The version that `cproto breaking` compares with: a folder, a descriptor set or a git revision.
#pragma once

#include "project/project.h"

typedef struct OldVersion {
  Str against;        // As given.
  Compiler *compiler; // Its inputs are the old files that the call is about.
  StrMap lost_paths;  // For each of those that is gone, its import name to the path that it had.
  bool is_partial;    // Some old files lie outside what the call covers.
} OldVersion;

// Adds the inputs of both versions, in place of project_add_inputs() and project_drop_ignored().
bool old_version_open(Project *project, Str against, OldVersion *old);

// After a failure, the errors are in the old version's compiler.
bool old_version_compile(Project *project, OldVersion *old);
