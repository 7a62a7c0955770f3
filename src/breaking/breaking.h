// Finds the changes between two versions of a schema that break its users.
#pragma once

#include "breaking/rule_set.h"

// Excuses one break.
typedef struct Waiver {
  const BreakRule *rule;
  Str symbol;     // The full name that the finding quotes first.
  Source *source; // Where it was written; NULL on the command line.
  Span span;
  bool is_used;
} Waiver;

// Whether a rule is switched off for a file of the present version, or of the old one.
typedef bool ExemptionHook(void *context, const BreakRule *rule, const File *file, bool is_old);

typedef struct BreakingJob {
  const Schema *before; // Its inputs are compared with whatever has become of them.
  const Schema *after;
  bool is_partial; // There are more files than these, in both versions.

  const BreakRuleSet *rules;
  BreakDialect dialect; // In buf's, the verdicts and the places of findings are buf's.
  const Str *options;   // The custom options that OPTION_SAME_VALUE compares, by full name.
  size_t option_count;

  // A finding is dropped if either version of its file is unstable or exempt.
  bool ignores_unstable_packages;
  ExemptionHook *is_exempt; // May be NULL.
  void *exempt_context;

  Waiver *waivers;
  size_t waiver_count;
} BreakingJob;

// Reports an error at the name, and returns false, if neither version has such a custom option. A
// partial job may merely lack the file that defines it, so unless it looks mistyped, that warns.
bool breaking_check_option(const BreakingJob *job, Word name, Reporter *reporter);

// Adds the findings, by path and then by place, and marks the waivers that were needed. Returns
// whether the two versions have any file or definition in common.
bool breaking_compare(const BreakingJob *job, Reporter *findings);

// Whether the comparison would have needed the waiver if its break were there, and did not.
bool breaking_waiver_is_stale(const BreakingJob *job, const Waiver *waiver);
