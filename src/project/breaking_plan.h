// BreakingPlan: what counts as a break in each module, from the configuration and the flags.
#pragma once

#include "breaking/breaking.h"
#include "project/old_version.h"

typedef VECTOR(Waiver) WaiverList;

// What the command line says, which wins over the configuration. Zero says nothing.
typedef struct BreakingChoices {
  BreakLevel level; // Counts only with `has_level`.
  BreakRuleSet rules, except;
  bool has_level, has_rules, has_except;
  WordList options;
  WaiverList waivers;
  bool ignores_unstable_packages;
} BreakingChoices;

typedef struct ModulePolicy ModulePolicy;

typedef struct BreakingPlan {
  const Config *config;
  ModulePolicy *policies; // One for each module.
  WordList options;
  WaiverList waivers;
  VECTOR(BreakingJob) jobs; // Those that have run.
} BreakingPlan;

// The plan lives in the reporter's arena. Returns false after reporting an unknown rule.
bool breaking_plan_make(BreakingPlan *plan, const Config *config, const BreakingChoices *choices,
                        Reporter *reporter);

// Compares the compiled versions of one module. Returns whether they have anything in common.
bool breaking_plan_run(BreakingPlan *plan, const Project *part, const OldVersion *old,
                       Reporter *findings);

// After the last module, these report the custom options that none has, and the waivers that none
// needed.
bool breaking_plan_check_options(const BreakingPlan *plan, Reporter *reporter);
void breaking_plan_warn_of_stale_waivers(const BreakingPlan *plan, Reporter *findings);

// These report a name that is unknown. The spans are in the reporter's source.
bool breaking_plan_add_rules(Reporter *reporter, Word name, BreakRuleSet *rules);
bool breaking_plan_add_waiver(Reporter *reporter, ConfigWaiver waiver, WaiverList *waivers);
