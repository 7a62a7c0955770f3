// What we ask of git: the files of an old revision, and which files it ignores.
#pragma once

#include "project/selection.h"

// Lists the .proto files that `revision` of the current folder's repository has at or under the
// `places`, which are absolute and free of links. The results live in `arena`. Reports a failure.
// Only a file that a sparse checkout leaves out may come without its text.
bool git_read_protos(Arena *arena, Str revision, PathList places, OldFileList *files,
                     Reporter *reporter);

// What git ignores in one folder, at any depth.
typedef struct GitIgnored {
  StrMap paths; // From that folder. What lies in an ignored folder is not listed.
  bool is_everything;
} GitIgnored;

// Outside a repository nothing is ignored, and a file that git tracks never is. Reports a failure.
bool git_find_ignored(Arena *arena, Str folder, GitIgnored *ignored, Reporter *reporter);

// `path` leads from that folder to a file or a folder, and has no "." or ".." in it.
bool git_ignores(const GitIgnored *ignored, Str path);

// The top of the work tree that holds an absolute folder, with no slash at its end. The data is
// NULL if there is none. This runs no program.
Str git_find_work_tree(Arena *arena, Str folder);
