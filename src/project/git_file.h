// Reading one file of an old revision.
#pragma once

#include "base/str.h"

// What `revision` of the current folder's repository has at `place`, which is absolute and free of
// links. The data is NULL if it has no such file, or git fails.
Str git_file_read(Arena *arena, Str revision, Str place);
