// Matching paths against patterns.
#pragma once

#include "base/str.h"

// Whether `pattern` matches `path` or a folder above it. `*` stands for any characters within one
// part, and the part `**` for any number of parts. The empty pattern covers everything.
bool glob_covers(Str pattern, Str path);
