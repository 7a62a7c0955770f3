// What a new file needs in order to stand in for an old one.
#pragma once

#include "base/arena.h"

#include <sys/stat.h>

// Gives the open file the owner, the mode and, on Linux, the ACL and other extended attributes of
// the file at `path`, which `old` describes. Returns false if that is not allowed.
bool attributes_copy(Arena *arena, const char *path, const struct stat *old, int descriptor);
