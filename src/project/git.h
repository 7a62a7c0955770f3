// Reading .proto files from a revision, with the git program and without a checkout.
#pragma once

#include "project/selection.h"

// Lists the .proto files that `revision` of the current folder's repository has at or under the
// `places`, which are absolute and free of links. The results live in `arena`. Reports a failure.
bool git_read_protos(Arena *arena, Str revision, PathList places, OldFileList *files,
                     Reporter *reporter);
