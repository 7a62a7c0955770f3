// The table of rules, and the presets that select from it.
#pragma once

#include "lint/rule.h"

// A bit for each rule, by its place in the table.
typedef uint64_t LintRuleSet;

enum { MOST_LINT_RULES = 64 };

// In order of name. The names are a promise: add, never rename.
extern const LintRule LINT_RULES[];
extern const size_t LINT_RULE_COUNT;

extern const char *const PRESET_NAMES[PRESET_COUNT];

static inline LintRuleSet lint_rule_bit(const LintRule *rule) {
  return (LintRuleSet)1 << (rule - LINT_RULES);
}

// NULL if there is none of that name.
const LintRule *lint_rule_named(Str name);

// One rule, or those of a preset; none for any other name.
LintRuleSet lint_rules_named(Str name);

// The message for a name that is neither, with the nearest that is.
const char *lint_describe_unknown(Arena *arena, Str name);

// The rules that are warnings by default.
LintRuleSet lint_default_warnings(void);
