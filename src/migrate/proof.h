// The proof that an edited file means what it meant. It knows nothing of the plan: it compares what
// the compiler made of the two texts.
#pragma once

#include "migrate/migration.h"

// Refuses the migration if `after` differs from its file, and notes the code_changes of the
// languages that are not pinned. `after` needs its text, but no syntax tree.
void proof_compare(Arena *scratch, const Goal *goal, Migration *migration, const File *after);
