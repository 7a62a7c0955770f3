// Paths as text. Nothing here asks the file system, so nothing here sees through a link.
//
// The empty path is the current folder. Each result that is allocated is followed by a NUL.
#pragma once

#include "base/str.h"
#include "base/vector.h"

typedef VECTOR(Str) PathList;

// All before the last slash.
static inline Str path_folder(Str path) {
  return str_before_last(path, '/');
}

// The same with that slash, which keeps the top folder apart from the current one.
static inline Str path_through_last_slash(Str path) {
  return str_take(path, path.size - str_after_last(path, '/').size);
}

// As the system and people spell it.
static inline Str path_or_dot(Str path) {
  return path.size ? path : STR(".");
}

Str path_join(Arena *arena, Str folder, Str name);

// Drops "." parts and doubled slashes. ".." stays, since a link may precede it.
Str path_clean(Arena *arena, Str path);

// Replaces the leading parts `from` of `path` with `to`. The data is NULL if `path` is not under
// `from`, or leaves it again through "..".
Str path_rebase(Arena *arena, Str path, Str from, Str to);

// In the rest, paths are absolute and have no slash at the end, so the top folder is the empty one.

bool path_is_within(Str path, Str folder);
// Where any `path` leads from `base`, with ".." taken at its word.
Str path_absolute(Arena *arena, Str base, Str path);
// The way from one to the other; empty if they are the same.
Str path_between(Arena *arena, Str from, Str to);
