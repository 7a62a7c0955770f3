// protoc's rules for looking a name up: from the innermost scope outward, among visible files.
#pragma once

#include "model/model.h"

// The files and packages that one file can see, by id.
typedef struct Sight {
  Arena *arena; // For the sets.
  const File *file;
  Bitset visible;
  Bitset reachable; // Those, and what option imports add; there only extensions are visible.
  Bitset used;      // Where a lookup met a symbol.
} Sight;

// Looks through a file's imports.
void sight_from(Sight *sight, const File *file);

// Adds a file and the packages that it is in.
void sight_add_file(Arena *arena, Bitset *set, const File *file);

typedef struct Found {
  const Element *element;
  // If there is none: what the first part of a dotted name matched, which ended the search.
  const Element *first_part;
} Found;

// With `types_only`, a simple name passes over anything but messages and enums.
Found scope_find(Sight *sight, const Element *scope, Str name, bool types_only);
