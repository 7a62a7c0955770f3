// Runs rules over the inputs of a schema, which must have been compiled with `keeps_syntax`.
#pragma once

#include "lint/rules.h"

// The name of findings about ignore comments, which no rule or baseline switches off.
#define IGNORE_FAULT_NAME "IGNORE_COMMENT"

// The rules that do not apply to a file. Several threads may call it at once.
typedef LintRuleSet LintExemptions(const void *context, Arena *scratch, const File *file);

typedef struct LintJob {
  LintRuleSet rules;
  LintRuleSet warnings; // The others' findings are errors.
  LintOptions options;
  LintExemptions *exemptions; // May be NULL.
  const void *context;
  unsigned jobs; // 0: as many as there are CPUs.
} LintJob;

// The findings, by path, place and rule, whatever the number of threads.
LintFindings lint_run(Arena *arena, const Schema *schema, const LintJob *job);

typedef struct FileFix {
  const File *file;
  EditList edits; // Settled.
} FileFix;

typedef VECTOR(FileFix) FileFixes;

// The edits that mend those of the findings that can be mended, for files on disk.
FileFixes lint_plan_fixes(Arena *arena, LintFindings findings);
