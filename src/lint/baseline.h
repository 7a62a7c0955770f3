// A baseline: the findings that a codebase has accepted. docs/lint.md describes the format.
#pragma once

#include "base/map.h"
#include "lint/rules.h"

// A zeroed Baseline is empty.
typedef struct Baseline {
  VECTOR(Str) entries; // Each "RULE SYMBOL", as stored.
  StrMap index;
} Baseline;

// Reads the text of `reporter->source`, and stops at the first error.
bool baseline_read(Reporter *reporter, Baseline *baseline);

// The findings that it does not hold.
LintFindings baseline_filter(Arena *arena, const Baseline *baseline, LintFindings findings);

// What a run has looked at, so that entries about anything else survive it.
typedef struct BaselineScope {
  const Schema *schema;
  LintRuleSet rules;
  bool is_whole; // No file was left out, so a symbol that is not found is gone.
} BaselineScope;

// Drops the entries that are in the scope.
void baseline_forget(Arena *arena, Baseline *baseline, BaselineScope scope);

void baseline_add(Arena *arena, Baseline *baseline, LintFindings findings);

Str baseline_text(Arena *arena, const Baseline *baseline);
