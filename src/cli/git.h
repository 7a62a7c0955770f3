// Reading .proto files from a revision, with the git program and without a checkout.
#pragma once

#include "compile/walk.h"

typedef struct GitFile {
  Str path; // Absolute: where a checkout would put it. It is followed by a NUL.
  Str text;
} GitFile;

typedef VECTOR(GitFile) GitFileList;

// Lists the .proto files that `revision` of the current folder's repository has at or under the
// `places`, which are absolute and free of links. The results live in `arena`. Reports a failure.
bool git_read_protos(Arena *arena, Str revision, PathList places, GitFileList *files,
                     Reporter *reporter);
