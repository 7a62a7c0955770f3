// Running the chosen rules over one change.
#pragma once

#include "breaking/rule_set.h"

// How a dialect runs a rule. In ours, that is just as the rule says.
typedef struct RuleEntry {
  const BreakRule *rule;
  Fate fate;
  Topic topic;
  BreakCheck *check;
  Severity severity;
  Place place;
} RuleEntry;

// The chosen rules, sorted by what they look at.
typedef struct RuleBook {
  VECTOR(RuleEntry) entries[KIND_COUNT];
} RuleBook;

void rule_book_init(Arena *arena, RuleBook *book, const BreakRuleSet *rules, BreakDialect dialect);

// A rule that has fired.
typedef struct Breach {
  const BreakRule *rule;
  const Change *change;
  const char *message;
  Severity severity;
  Place place;
  bool is_repeat; // An earlier rule of its topic has fired.
} Breach;

// Returns false if the rule does not apply here after all, so that the next of its topic is no
// repeat.
typedef bool BreachSink(void *context, const Breach *breach);

// Tells `sink` of each rule that fires.
void rule_book_apply(Arena *arena, const RuleBook *book, const Change *change, BreachSink *sink,
                     void *context);

// `field "shop.Order.total" `, and then the words of a check.
const char *breach_message(Arena *arena, const Change *change, const char *words);
