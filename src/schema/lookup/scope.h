// protoc's rules for looking a name up: from the innermost scope outward, among visible files.
#pragma once

#include "model/model.h"

// A dotted name that has been found from the file's package outward.
typedef struct KnownName {
  const File *file;
  Str name;
  const Element *element;
} KnownName;

enum { KNOWN_NAME_COUNT = 32 };

// The files and packages that one file can see, by id.
typedef struct Sight {
  Arena *arena; // For the sets.
  const File *file;
  Bitset visible;
  Bitset reachable; // Those, and what option imports add; there only extensions are visible.
  Bitset widened;   // The memory of `reachable`, when that is not just `visible`.
  Bitset used;      // Where a lookup met a symbol.
  // A file names the same few options and imported types over and over.
  KnownName known[KNOWN_NAME_COUNT];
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

// The name must stay as it is while the file is in sight. With `types_only`, a simple name passes
// over anything but messages and enums.
Found scope_find(Sight *sight, const Element *scope, Str name, bool types_only);
