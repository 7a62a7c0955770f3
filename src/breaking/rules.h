// The table of rules.
#pragma once

#include "breaking/rule.h"

// "wire", "json", "source" and "file".
extern const char *const BREAK_LEVEL_NAMES[BREAKS_NOTHING];

enum { MOST_BREAK_RULES = 128 };

// In order of level.
extern const BreakRule BREAK_RULES[];
extern const size_t BREAK_RULE_COUNT;

// NULL if there is none of that name.
const BreakRule *break_rule_named(Str name);
