// Rules for a file: its package, its syntax, and the options that steer generators.
#include "breaking/checks.h"
#include "model/options.h"

const char *compare_package(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_new_text(arena, "its package", change->before->file->package->full_name,
                           change->after->file->package->full_name);
}

// Editions can say all that either syntax does, so there the other rules decide.
const char *compare_syntax(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  Edition before = change->before->file->edition;
  Edition after = change->after->file->edition;
  if (before >= EDITION_2023 || after >= EDITION_2023)
    return NULL;
  return describe_change(arena, "its syntax", edition_name(before), edition_name(after));
}

// A rule about one option points at it, so its place has the name.
static const char *option_name(const BreakRule *rule) {
  return rule->place.options;
}

const char *compare_text_option(Arena *arena, const BreakRule *rule, const Change *change) {
  Str before = text_option(change->before, rule->option);
  Str after = text_option(change->after, rule->option);
  if (str_equal(before, after))
    return NULL;
  return describe_new_text(arena, option_name(rule), before, after);
}

static bool switch_option(const Element *file, uint32_t number, bool if_unset) {
  WireField found;
  return options_find(file, number, WIRE_VARINT, &found) ? found.value != 0 : if_unset;
}

static const char *compare_switch(Arena *arena, const BreakRule *rule, const Change *change,
                                  bool if_unset) {
  bool after = switch_option(change->after, rule->option, if_unset);
  if (switch_option(change->before, rule->option, if_unset) == after)
    return NULL;
  return str_format(arena, "turned %s %s", option_name(rule), after ? "on" : "off").data;
}

const char *compare_switch_option(Arena *arena, const BreakRule *rule, const Change *change) {
  return compare_switch(arena, rule, change, false);
}

// Edition 2026 removed the option, which generators had stopped reading.
const char *compare_arenas(Arena *arena, const BreakRule *rule, const Change *change) {
  if (change->after->file->edition >= EDITION_2026)
    return NULL;
  return compare_switch(arena, rule, change, true);
}

const char *compare_optimize_for(Arena *arena, const BreakRule *rule, const Change *change) {
  static const char *const NAMES[] = {"SPEED", "SPEED", "CODE_SIZE", "LITE_RUNTIME"};
  return describe_enum_option(arena, change, "optimize_for", rule->option, NAMES, COUNT_OF(NAMES));
}
