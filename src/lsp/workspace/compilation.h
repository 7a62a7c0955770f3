// Compilation: the one compiler, run on placed files, with unsaved text in place of the disk's.
//
//   Compilation *c = compilation_start(snapshot, placement);
//   compilation_run(c);
//   const File *file = compilation_file(c, placement);
//
// The model is there even after errors, but then any type or imported file in it may be NULL.
#pragma once

#include "lsp/workspace/placement.h"

typedef struct Compilation {
  Compiler *compiler; // Keeps syntax trees, and records references.
  StrMap unsaved;     // From an import name to the SeenFile whose text was given.
  StrMap files;       // From an import name to its File, once it has run.
} Compilation;

// Takes the placement's roots, and its file as the first input.
Compilation *compilation_start(Snapshot *snapshot, const Placement *placement);

// The same for many inputs: it uses threads, and memory of its own that compilation_end() frees.
Compilation *compilation_start_large(Snapshot *snapshot, const Placement *placement);

// Adds another input.
void compilation_add(Compilation *compilation, const Placement *placement);

// Returns whether there was no error. Afterwards snapshot_file_of() works for every source in it.
bool compilation_run(Compilation *compilation);

// The model of an input; NULL if nothing could be made of it.
const File *compilation_file(const Compilation *compilation, const Placement *placement);

// Gives the memory back before the piece of work ends.
void compilation_end(Compilation *compilation);
