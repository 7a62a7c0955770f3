// Finding the .proto files under a folder.
#pragma once

#include "base/path.h"
#include "diag/diagnostic.h"

// Chooses what a walk leaves out. Zero leaves out nothing.
typedef struct WalkFilter {
  bool (*skips)(const void *context, Arena *scratch, Str path); // Of a folder or a .proto file.
  const void *context;
} WalkFilter;

// Appends their paths, in byte order, each followed by a NUL. Hidden files and folders are left
// out. Links are followed, but no folder is entered twice. Reports folders that cannot be read.
bool walk_find_protos_except(Arena *arena, Str folder, WalkFilter filter, PathList *paths,
                             Reporter *reporter);

static inline bool walk_find_protos(Arena *arena, Str folder, PathList *paths, Reporter *reporter) {
  return walk_find_protos_except(arena, folder, (WalkFilter){0}, paths, reporter);
}
