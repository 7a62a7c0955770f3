// Running a case's command line in a fresh folder, and collecting all that it did.
#pragma once

#include "harness/case.h"

// The paths behind $PWD, $INCLUDE, $PLUGINS and $CPROTO are replaced by those names throughout.
typedef struct Outcome {
  int status; // The exit status, or minus the signal that ended it.
  Str output, errors;
  CaseFileList written; // New or changed, sorted by name.
  StrList removed;
} Outcome;

// From now on, this absolute path is the PATH and $PLUGINS, in place of the build's own folder.
void execute_use_path(const char *folder);

// `compiler` is the absolute path of cproto or protoc.
Outcome execute(Arena *arena, const char *compiler, const CaseFileList *files, Str command);
