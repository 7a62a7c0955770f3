// What the old version's own buf.yaml or buf.work.yaml says of where its modules were.
#pragma once

#include "base/path.h"

// Where the old version's files are.
typedef struct OldStore {
  Str revision;         // The data is NULL if they are in a folder.
  Str folder, original; // That folder, and the place that it is a copy of.
} OldStore;

// Whether `place` was the folder of a module, by the files from there up to the place `top`.
bool old_modules_had(Arena *arena, OldStore store, Str top, Str place);
