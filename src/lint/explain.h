// Why each rule exists, with an example.
#pragma once

#include "base/buffer.h"
#include "lint/rules.h"

// An example is proto3 unless it says otherwise. A line "// NAME.proto" starts a file.
typedef struct Explanation {
  const char *rule, *reason;
  const char *bad, *good;
} Explanation;

const Explanation *explanation_of(const LintRule *rule);

// "recommended, buf-basic", or "none". Of buf's levels, only the lowest that holds it is named.
const char *explain_presets(Arena *arena, const LintRule *rule);
