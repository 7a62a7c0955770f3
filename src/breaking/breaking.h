// Finds the changes between two versions of a schema that break its users.
#pragma once

#include "breaking/rules.h"

// Excuses one break.
typedef struct Waiver {
  const BreakRule *rule;
  Str symbol;     // The full name that the finding quotes first.
  Source *source; // Where it was written; NULL on the command line.
  Span span;
  bool is_used;
} Waiver;

typedef struct BreakingJob {
  const Schema *before; // Its inputs are compared with whatever has become of them.
  const Schema *after;
  BreakLevel level;
  bool is_partial; // There are more files than these, in both versions.
  Waiver *waivers;
  size_t waiver_count;
} BreakingJob;

// Adds the findings, by path and then by place, and marks the waivers that were needed. Returns
// whether the two versions have any file or definition in common.
bool breaking_compare(const BreakingJob *job, Reporter *findings);

// Whether the comparison would have needed the waiver if its break were there, and did not.
bool breaking_waiver_is_stale(const BreakingJob *job, const Waiver *waiver);
