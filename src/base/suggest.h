// Picks, from the names offered, the one that a mistyped word most likely meant.
#pragma once

#include "base/str.h"

// Start one as `Suggestion s = {.typed = word};`.
typedef struct Suggestion {
  Str typed;
  Str best; // Empty if nothing is near.
  unsigned distance;
} Suggestion;

// Returns whether `candidate` is now the best. Ties go to the name that sorts first, so the order
// of the offers does not matter.
bool suggest_offer(Suggestion *suggestion, Str candidate);

// `; did you mean "best"?`, or nothing.
const char *suggest_phrase(Arena *arena, const Suggestion *suggestion);

// For a path that was not found: "; ..." if it holds something that a shell would have replaced, or
// else NULL.
const char *suggest_shell_mistake(Str path);
