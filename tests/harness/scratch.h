// Files and folders for tests. These end the program if the system refuses.
#pragma once

#include "base/str.h"
#include "base/vector.h"

typedef VECTOR(Str) StrList;

// Prints the message and exits with status 2.
_Noreturn void harness_fail(const char *format, ...) PRINTF_LIKE(1, 2);

// Does so, with errno's text, unless the call on `path` worked.
void harness_require(bool worked, const char *path);

// A new, empty folder under $TMPDIR. The path is absolute and has no links in it.
const char *scratch_create(Arena *arena);

// Removes a folder and all that is in it.
void scratch_remove(Arena *arena, const char *folder);

// Creates the folders that lead to `path`: all of it, if it ends in a slash.
void scratch_make_parents(Arena *arena, const char *path);

// Creates missing folders too.
void scratch_write(Arena *arena, const char *path, Str bytes);

Str scratch_read(Arena *arena, const char *path);

// The regular files under a folder, relative to it and sorted. Links are not followed.
StrList scratch_list(Arena *arena, const char *folder);
