// The problems of one file: what `cproto FILE` and `cproto lint` would say about it.
//
// Errors in the files that it imports, and faults in the configuration, become one problem each at
// the import or at the start of the file, with a note at the real place.
#pragma once

#include "lint/rule.h"
#include "lsp/features/locations.h"

enum { MOST_PROBLEMS = 1000 };

typedef struct Problem {
  const Diagnostic *diagnostic;
  const LintFinding *finding; // NULL unless it is lint's.
} Problem;

typedef struct Problems {
  Snapshot *snapshot;
  const File *model; // May be NULL.
  VECTOR(Problem) list;
  IntMap views; // By Source: the FileViews that notes have needed.
} Problems;

Problems problems_find(Snapshot *snapshot, SeenFile *file);

// As the protocol's Diagnostic. `lines` is the file's.
void problem_put(Buffer *out, Problems *problems, const Problem *problem, LineTable *lines);

// The import that the compiler's warning calls unused; NULL for any other diagnostic.
const Import *problem_unused_import(const File *model, const Diagnostic *diagnostic);
