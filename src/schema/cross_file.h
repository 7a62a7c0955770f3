// What can be judged only when every file is linked and their order is known.
#pragma once

#include "schema/link.h"

typedef struct CrossFileCheck {
  Arena *arena;
  const Schema *schema;
  LinkShared *shared;
  const File *standard; // NULL if no file needed it.
  Reporter **reporters; // For each of `schema->files`.
  unsigned thread_count;
} CrossFileCheck;

// Reports names and extension numbers that two files both claim, against the later one, and brings
// the normal form of options up to date with all the extensions that were loaded.
void cross_file_finish(const CrossFileCheck *check);

// The loaded file that would define an unknown name if it were imported, or NULL.
const File *cross_file_find_definer(Arena *arena, const Schema *schema, const UnknownName *unknown);
