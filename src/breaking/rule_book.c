// Every element of a schema passes through here, so the rules are sorted once by kind of element.
#include "breaking/rule_book.h"

#include "model/element.h"

void rule_book_init(Arena *arena, RuleBook *book, const BreakRuleSet *rules) {
  *book = (RuleBook){0};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT) {
    if (!rule_set_has(rules, rule))
      continue;
    for (unsigned kind = 0; kind < KIND_COUNT; kind++)
      if (rule->kinds & (1U << kind))
        VECTOR_PUSH(arena, &book->rules[kind], rule);
  }
}

const char *breach_message(Arena *arena, const Change *change, const char *words) {
  const Element *subject = change_subject(change);
  return str_format(arena, "%s \"%s\" %s", element_noun(subject), element_full_name(arena, subject),
                    words)
      .data;
}

void rule_book_apply(Arena *arena, const RuleBook *book, const Change *change, BreachSink *sink,
                     void *context) {
  ElementKind kind = change_subject(change)->kind;
  bool has_fired[TOPIC_COUNT] = {false};
  FOR_EACH(const BreakRule *const, each, book->rules[kind].items, book->rules[kind].count) {
    const BreakRule *rule = *each;
    const char *words = rule->fate & change->fate ? rule->check(arena, rule, change) : NULL;
    if (LIKELY(!words))
      continue;

    Breach breach = {.rule = rule,
                     .change = change,
                     .message = breach_message(arena, change, words),
                     .is_repeat = rule->topic != TOPIC_NONE && has_fired[rule->topic]};
    if (sink(context, &breach))
      has_fired[rule->topic] = true;
  }
}
