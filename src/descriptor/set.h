// Whole FileDescriptorSets.
#pragma once

#include "descriptor/write.h"

// The files of a set, in its order. With imports, that is all of `schema->files`.
FileList descriptor_set_files(Arena *arena, const Schema *schema, bool include_imports);

// Some of the files with all that they import, in the order of a set of just those.
FileList descriptor_files_needed(Arena *arena, const Schema *schema, FileList wanted);

// Encodes on up to `jobs` threads (0: as many as there are CPUs) and hands on each piece as it is
// ready, so the set is never in memory whole. The sink is called in order and one at a time, but
// from any thread, so it must not allocate from an arena. Returns false if the sink did.
bool descriptor_write_set(Arena *arena, FileList files, DescriptorForm form, unsigned jobs,
                          ByteSink *sink, void *context);
