// The table of rules, and the presets that select from it.
#pragma once

#include "lint/rule.h"

// A bit for each rule, by its place in the table.
typedef uint64_t LintRuleSet;

enum { MOST_LINT_RULES = 64 };

#define EVERY_LINT_RULE UINT64_MAX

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

// Adds what a name stands for in that version of buf.yaml, as far as we have those rules. Returns
// false if buf has no such rule or category.
bool lint_add_buf_rules(LintRuleSet *rules, Str name, bool is_v1);

// The message for a name that is neither, with the nearest that is.
const char *lint_describe_unknown(Arena *arena, Str name);

// `; did you mean "NAME"?` with one of buf's names, or nothing.
const char *lint_suggest_buf_name(Arena *arena, Str name, bool is_v1);

// The rules that are warnings by default.
LintRuleSet lint_default_warnings(void);
