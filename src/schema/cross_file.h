// What can be judged only when every file is linked and their order is known.
#pragma once

#include "schema/link.h"

typedef struct WholeSchema {
  Arena *arena;
  const Schema *schema;
  LinkShared *shared;
  const File *standard; // NULL if no file needed it.
  Reporter **reporters; // For each of `schema->files`.
  unsigned thread_count;
} WholeSchema;

// Reports names and extension numbers that two files both claim, against the later one, and brings
// the normal form of options up to date with all the extensions that were loaded.
void whole_finish(const WholeSchema *whole);

// The loaded file that would define an unknown name if it were imported, or NULL.
const File *whole_find_definer(Arena *arena, const Schema *schema, const UnknownName *unknown);
