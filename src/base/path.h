// Paths as text. Nothing here asks the file system, so nothing here sees through a link.
//
// The empty path is the current folder. Each result that is allocated is followed by a NUL.
//
// The build sets WINDOWS_PATHS to 0 or 1. With 1, a backslash is read as a slash, and a path may
// start with a volume: a drive or a shared folder. Results always have slashes, so that code which
// cleans the paths that it is given sees no other difference:
//
//   C:\a\b            C:/a/b              the volume is "C:"
//   \\host\share\a    //host/share/a      the volume is "//host/share"
//   \\?\C:\a          C:/a                os/ adds that prefix again where it is needed
#pragma once

#include "base/str.h"
#include "base/vector.h"

typedef VECTOR(Str) PathList;

// What parts the paths in a list, such as that of -I or the PATH.
enum { PATH_LIST_SEPARATOR = WINDOWS_PATHS ? ';' : ':' };

static inline bool path_is_slash(char c) {
  return c == '/' || (WINDOWS_PATHS && c == '\\');
}

// Whether it starts at a top folder or names a volume, so that no folder can be put before it.
bool path_is_absolute(Str path);

// The volume that it starts with; usually empty.
Str path_volume(Str path);

// All after the last slash.
Str path_name(Str path);

// All before the last slash.
Str path_folder(Str path);

// The same with that slash, which keeps the top folder apart from the current one.
static inline Str path_through_last_slash(Str path) {
  return str_take(path, path.size - path_name(path).size);
}

// Without a slash at the end, unless it is a top folder. It is a part of `path`, with no new NUL.
Str path_trim(Str path);

// As the system and people spell it.
static inline Str path_or_dot(Str path) {
  return path.size ? path : STR(".");
}

// With slashes for backslashes where they mean the same. It is `path` itself if nothing changes.
Str path_with_slashes(Arena *arena, Str path);

Str path_join(Arena *arena, Str folder, Str name);

// Drops "." parts and doubled slashes. ".." stays, since a link may precede it.
Str path_clean(Arena *arena, Str path);

// Replaces the leading parts `from` of `path` with `to`; all have slashes only. The data is NULL if
// `path` is not under `from`, or leaves it again through "..".
Str path_rebase(Arena *arena, Str path, Str from, Str to);

// Why Windows would take a relative path for something other than a plain file of that name, as
// words to follow it: "has a colon, ...". NULL if it would not, and on other systems.
const char *path_windows_fault(Str path);

// In the rest, paths are absolute and have no slash at the end, so a top folder is just its volume:
// the empty path, or "C:".

// Brings what folder_resolve() gives into that form.
static inline Str path_without_last_slash(Str path) {
  return str_ends_with(path, STR("/")) ? str_take(path, path.size - 1) : path;
}

bool path_is_within(Str path, Str folder);

// Where any `path` leads from `base`, with ".." taken at its word.
Str path_absolute(Arena *arena, Str base, Str path);

// The way from one to the other; empty if they are the same. To another volume it is `to` itself.
Str path_between(Arena *arena, Str from, Str to);
