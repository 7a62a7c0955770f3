// protoc's rules for looking a name up: from the innermost scope outward, among visible files.
#pragma once

#include "model/model.h"

// A dotted name that has been found from the file's package outward.
typedef struct CachedName {
  const File *file;
  Str name;
  const Element *element;
} CachedName;

enum { CACHED_NAME_COUNT = 32 };

// The files and packages that one file can see. The sets hold their ids.
typedef struct VisibleFiles {
  Arena *arena; // For the sets.
  const File *file;
  Bitset imported;    // Itself, its imports, and what those import publicly.
  Bitset for_options; // Those, and what `import option` adds; there only extensions are visible.
  Bitset spare;       // The memory of `for_options`, when that is not just `imported`.
  Bitset used;        // Where a lookup met a symbol.
  // A file names the same few options and imported types over and over.
  CachedName cache[CACHED_NAME_COUNT];
} VisibleFiles;

// Looks through a file's imports.
void visible_files_start(VisibleFiles *visible, const File *file);

// Adds a file and the packages that it is in.
void visible_files_add(Arena *arena, Bitset *set, const File *file);

typedef struct Found {
  const Element *element;
  // If there is none: what the first part of a dotted name matched, which ended the search.
  const Element *first_part;
} Found;

// The name's bytes must last while the file is being linked. With `types_only`, a simple name
// passes over anything but messages and enums.
Found scope_find(VisibleFiles *visible, const Element *scope, Str name, bool types_only);
