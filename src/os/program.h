// Finding the file that a program's name stands for. A name with a slash is not searched for.
//
// On Windows a name may leave out .exe, .bat or .cmd, and the current folder is no part of the
// PATH.
#pragma once

#include "base/str.h"
#include "base/vector.h"

typedef VECTOR(const char *) TextList;

// The executable files that `name` may mean, in the order of the PATH.
TextList program_find_all(Arena *arena, const char *name);

// The first of those; or else a file that is not executable, so that an error can name it; or NULL.
const char *program_find(Arena *arena, const char *name);

// The same, but on Windows the current folder comes first, as it does for protoc.exe, unless the
// variable NoDefaultCurrentDirectoryInExePath is set.
const char *program_find_plugin(Arena *arena, const char *name);

// What a program's file is called, without its folder and, on Windows, without such an extension.
Str program_name(Str path);

// Whether `path` leads to the very file that we are running from. False if the system cannot tell.
bool program_is_self(const char *path);
