// Finding the file that a program's name stands for. A name with a slash is not searched for.
#pragma once

#include "base/str.h"
#include "base/vector.h"

typedef VECTOR(const char *) TextList;

// The executable files that `name` may mean, in the order of the PATH.
TextList program_find_all(Arena *arena, const char *name);

// The first of those; or else a file that is not executable, so that an error can name it; or NULL.
const char *program_find(Arena *arena, const char *name);

// Whether `path` leads to the very file that we are running from. False if the system cannot tell.
bool program_is_self(const char *path);
