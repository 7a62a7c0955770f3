// The table of rules, and running them over one change.
#pragma once

#include "breaking/rule.h"

// "wire", "json" and "source".
extern const char *const BREAK_LEVEL_NAMES[BREAKS_NOTHING];

// In order of level.
extern const BreakRule BREAK_RULES[];
extern const size_t BREAK_RULE_COUNT;

// NULL if there is none of that name.
const BreakRule *break_rule_named(Str name);

// The rules of a level, sorted by what they look at.
typedef struct RuleBook {
  VECTOR(const BreakRule *) rules[KIND_COUNT];
} RuleBook;

void rule_book_init(Arena *arena, RuleBook *book, BreakLevel level);

typedef struct Breach {
  const BreakRule *rule;
  const Change *change;
  const char *message;
  bool is_repeat; // An earlier rule of its topic has fired.
} Breach;

typedef void BreachSink(void *context, const Breach *breach);

// Tells `sink` of each rule that fires.
void rule_book_apply(Arena *arena, const RuleBook *book, const Change *change, BreachSink *sink,
                     void *context);
