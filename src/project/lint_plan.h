// LintPlan: which rules apply to which file, from the configuration, the flags and the baseline.
//
//   LintPlan plan;
//   if (lint_plan_make(&plan, &config, &(LintChoices){0}, reporter))
//     findings = lint_plan_run(arena, &plan, config_module_of(arena, &config, path), schema);
#pragma once

#include "lint/baseline.h"
#include "lint/lint.h"
#include "project/config.h"

// What the command line says, which wins over the configuration. Zero says nothing.
typedef struct LintChoices {
  LintRuleSet rules, except;
  LintRuleSet errors, warnings;
  LintOptions options;
  Str baseline;
  bool skips_baseline;
  bool writes_baseline; // So it need not exist yet, and hides nothing.
  unsigned jobs;
} LintChoices;

typedef struct LintPlan {
  const Config *config;
  LintJob *jobs;     // One for each module.
  Str baseline_path; // Empty for none.
  Baseline baseline;
  bool applies_baseline;
  bool wants_protovalidate; // One of buf's rules, which we do not have.
} LintPlan;

// The plan lives in the reporter's arena, and needs `config` to last. Returns false after reporting
// an unknown rule or a baseline that cannot be read.
bool lint_plan_make(LintPlan *plan, const Config *config, const LintChoices *choices,
                    Reporter *reporter);

static inline const LintJob *lint_plan_job(const LintPlan *plan, const ConfigModule *module) {
  return &plan->jobs[module - plan->config->modules.items];
}

// The findings about the schema's inputs that the baseline does not accept. The inputs are files of
// `module`, compiled with `keeps_syntax` and `allows_unused_imports`.
LintFindings lint_plan_run(Arena *arena, const LintPlan *plan, const ConfigModule *module,
                           const Schema *schema);

// Adds the rule or the preset of that name, or reports that there is none.
bool lint_plan_add_rules(Reporter *reporter, Word name, LintRuleSet *rules);
