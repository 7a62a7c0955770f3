// The configuration that applies in a folder: the one that the command line would find there.
#pragma once

#include "lsp/workspace/snapshot.h"
#include "project/lint_plan.h"

typedef struct FolderSettings {
  Config config; // The defaults, if there is no file or it has a fault.
  LintPlan lint;
  bool can_lint;
  Reporter faults;
} FolderSettings;

// Each configuration is read once for a snapshot.
const FolderSettings *settings_of_folder(Snapshot *snapshot, Str folder);
