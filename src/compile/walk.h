// Finding the .proto files under a folder.
#pragma once

#include "base/path.h"
#include "diag/diagnostic.h"

// Appends their paths, in byte order, each followed by a NUL. Hidden files and folders are left
// out. Links are followed, but no folder is entered twice. Reports folders that cannot be read.
bool walk_find_protos(Arena *arena, Str folder, PathList *paths, Reporter *reporter);
