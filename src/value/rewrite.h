// Encodes a message afresh, as a runtime does that parses it and serialises it again.
#pragma once

#include "model/model.h"

typedef struct RewriteRules {
  bool sorts_maps;    // By key, keeping only the last entry of each.
  bool drops_unknown; // Otherwise unknown fields come last in their message, in the order given.
} RewriteRules;

// Fields come in number order, a singular one once, packed where the schema says so, and in their
// shortest form. The contents of an Any are bytes like any others. `bytes` must have passed
// binary_check.h.
Str binary_rewrite(Arena *arena, const Message *message, Str bytes, RewriteRules rules);
