// The version that `cproto breaking` compares with: a folder, a descriptor set or a git revision.
#pragma once

#include "project/config.h"

typedef struct OldVersion {
  Str against;        // As given.
  Compiler *compiler; // Its inputs are the old files that the call is about.
  StrMap lost_paths;  // For each of those that is gone, its import name to the path that it had.
  bool is_partial;    // Some old files lie outside what the call covers.
} OldVersion;

// Adds the inputs of both versions, in place of workspace_add_inputs() and config_drop_ignored().
bool old_version_open(Workspace *w, const Config *config, Str against, OldVersion *old);

// As workspace_compile().
bool old_version_compile(Workspace *w, OldVersion *old);
