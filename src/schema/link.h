// Turns one file's syntax tree into the model, and checks it.
//
// A file is linked once all its imports are. Any number of threads may link at the same time, each
// with a Linker of its own, and the result does not depend on their order, apart from what
// LinkShared.own_options describes. What concerns unrelated files is in cross_file.h.
#pragma once

#include "schema/lookup/link_job.h"

void link_shared_init(Arena *arena, LinkShared *shared);

// Whether any options message is the user's.
bool link_shared_has_own_options(const LinkShared *shared);

// Whether every options message is the user's, so that the order of linking no longer matters.
bool link_shared_is_settled(const LinkShared *shared);

// The model goes in `arena`.
Linker *linker_new(Arena *arena, LinkShared *shared);

static inline bool link_needs_standard(const AstFile *ast) {
  return ast->has_options || ast->edition >= EDITION_2023;
}

// Returns a file that others can link against even if it has errors.
File *link_file(Linker *linker, LinkJob *job);
