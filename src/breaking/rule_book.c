// Every element of a schema passes through here, so the rules are sorted once by kind of element.
#include "breaking/rule_book.h"

#include "breaking/buf_rules.h"
#include "model/element.h"

static void add_entry(Arena *arena, RuleBook *book, RuleEntry entry) {
  for (unsigned kind = 0; kind < KIND_COUNT; kind++)
    if (entry.rule->kinds & (1U << kind))
      VECTOR_PUSH(arena, &book->entries[kind], entry);
}

static RuleEntry own_entry(const BreakRule *rule) {
  return (RuleEntry){rule, rule->fate, rule->topic, rule->check, rule->severity, rule->place};
}

// buf reports every rule that fires, and points at a whole declaration where we point at its name.
static void add_buf_entries(Arena *arena, RuleBook *book, const BreakRule *rule) {
  RuleEntry usual = own_entry(rule);
  usual.topic = TOPIC_NONE;
  if (usual.place.part == PART_NAME)
    usual.place.part = PART_WHOLE;

  bool has_variant = false;
  FOR_EACH(const BufVariant, variant, BUF_VARIANTS, BUF_VARIANT_COUNT) {
    if (strcmp(variant->rule, rule->name) != 0)
      continue;
    RuleEntry entry = usual;
    entry.check = variant->check ? variant->check : rule->check;
    entry.fate = variant->fate ? variant->fate : rule->fate;
    entry.severity = variant->severity;
    entry.place = variant->place;
    add_entry(arena, book, entry);
    has_variant = true;
  }
  if (!has_variant)
    add_entry(arena, book, usual);
}

void rule_book_init(Arena *arena, RuleBook *book, const BreakRuleSet *rules, BreakDialect dialect) {
  *book = (RuleBook){0};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT) {
    if (!rule_set_has(rules, rule))
      continue;
    if (dialect == DIALECT_CPROTO)
      add_entry(arena, book, own_entry(rule));
    else
      add_buf_entries(arena, book, rule);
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
  FOR_EACH(const RuleEntry, entry, book->entries[kind].items, book->entries[kind].count) {
    const char *words =
        entry->fate & change->fate ? entry->check(arena, entry->rule, change) : NULL;
    if (LIKELY(!words))
      continue;

    Breach breach = {.rule = entry->rule,
                     .change = change,
                     .message = breach_message(arena, change, words),
                     .severity = entry->severity,
                     .place = entry->place,
                     .is_repeat = entry->topic != TOPIC_NONE && has_fired[entry->topic]};
    if (sink(context, &breach))
      has_fired[entry->topic] = true;
  }
}
