// Placement: how one file is compiled. That is its roots, its import name, and the files that its
// imports lead to.
#pragma once

#include "lsp/workspace/settings.h"

// The import name of a document that is no file.
#define UNTITLED_NAME "untitled.proto"

typedef struct NamedFile {
  Str name;
  SeenFile *file;
} NamedFile;

typedef struct Placement {
  SeenFile *file;
  Str name;
  SourceTree tree;         // It has the roots, and no files in memory.
  bool has_inferred_roots; // No setting covers the file, so more roots are found as needed.
  const FolderSettings *settings;
  const ConfigModule *module;  // NULL if the file is not to be linted.
  VECTOR(NamedFile) reachable; // The file itself, and all that it imports, directly or not.
} Placement;

Placement *placement_find(Arena *arena, Snapshot *snapshot, SeenFile *file);

bool placement_has_same_roots(const Placement *a, const Placement *b);

// Whether the two files may well be built together: the roots of one hold the other.
bool placement_shares_roots(Arena *scratch, const Placement *a, const Placement *b);

bool placement_reaches(const Placement *placement, const SeenFile *file);

// The name by which the placed file could import another. The data is NULL if there is none.
Str placement_import_name(Arena *arena, Snapshot *snapshot, const Placement *placement,
                          const SeenFile *other);
