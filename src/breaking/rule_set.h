// Choosing rules: sets of them, and the names that stand for sets.
#pragma once

#include "breaking/rules.h"

// Whose policy is being followed. The two tools share most names of rules, but not all verdicts.
typedef enum BreakDialect { DIALECT_CPROTO, DIALECT_BUF_V1, DIALECT_BUF_V2 } BreakDialect;

// A zeroed set is empty.
typedef struct BreakRuleSet {
  bool has[MOST_BREAK_RULES]; // By place in BREAK_RULES.
} BreakRuleSet;

// The rules of this level and of those before it.
BreakRuleSet rule_set_of_level(BreakLevel level);

// Adds what `name` stands for. Returns false if the dialect does not know it.
//
// Ours knows each rule, each level in either case, and buf's other categories and deprecated names,
// as our nearest equivalents. buf's know just the rules and categories that buf has in that version
// of buf.yaml. A deprecated name stands for the rules that replaced it, which may be none.
bool rule_set_add_named(BreakRuleSet *set, BreakDialect dialect, Str name);

// What to append to a complaint about an unknown name: `; did you mean "NAME"?`, or nothing.
const char *rule_set_suggest(Arena *arena, BreakDialect dialect, Str name);

void rule_set_add(BreakRuleSet *set, const BreakRule *rule);
void rule_set_subtract(BreakRuleSet *set, const BreakRuleSet *other);
bool rule_set_has(const BreakRuleSet *set, const BreakRule *rule);
