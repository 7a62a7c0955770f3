// Listing folders, and resolving paths. Functions that can fail return 0 or an errno value.
#pragma once

#include "base/path.h"
#include "os/file.h"

typedef struct FolderEntry {
  Str name;      // Followed by a NUL.
  FileKind kind; // For a link, that of its target.
  bool is_link;
} FolderEntry;

typedef struct Folder {
  VECTOR(FolderEntry) entries; // In no order, and without "." and "..".
  uint64_t device, inode;
} Folder;

int folder_read(Arena *arena, const char *path, Folder *folder);

// The absolute path with no links, "." or ".." in it. Its data is NULL if there is no such file.
Str folder_resolve(Arena *arena, const char *path);

// On Windows, shells leave wildcards to the program. If `pattern` has * or ? in its last part, this
// adds the files that match, perhaps none, and returns true. Elsewhere it always returns false.
bool folder_expand_wildcards(Arena *arena, Str pattern, PathList *paths);
