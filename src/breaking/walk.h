// Going through an old version of a schema, and saying what has become of each element.
#pragma once

#include "breaking/pairing.h"

typedef struct Walk {
  Arena *arena;
  const Pairing *pairing;
  const FileList *files; // The old ones to go through.
  bool is_partial;       // There are more, so a package cannot be known to be gone.
  ChangeVisitor *visit;
  void *context;
} Walk;

// A deleted package is visited once for each file that it had.
void walk_changes(const Walk *walk);

// The same with buf's way of pairing, for the rules of buf_rules.h.
void walk_changes_as_buf(const Walk *walk);
