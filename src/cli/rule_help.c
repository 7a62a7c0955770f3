// Gathers the descriptions of rules from lint, breaking and the compiler.
#include "cli/rule_help.h"

#include "breaking/rules.h"
#include "lint/explain.h"

static RuleHelp lint_help(Arena *arena, const LintRule *rule) {
  const char *reason = explanation_of(rule)->reason;
  return (RuleHelp){.summary = rule->summary,
                    .description = str_format(arena, "%s %s", rule->summary, reason).data,
                    .advice =
                        str_format(arena, "%s For an example, run \"cproto lint --explain=%s\".",
                                   reason, rule->name)
                            .data};
}

static RuleHelp breaking_help(Arena *arena, const BreakRule *rule) {
  static const char *const AT_STAKE[BREAKS_NOTHING] = {
      [BREAKS_WIRE] = "stored data and deployed programs",
      [BREAKS_JSON] = "data in JSON or the text format",
      [BREAKS_SOURCE] = "code that uses the generated code",
      [BREAKS_FILE] = "code that imports or includes files by name",
  };
  return (RuleHelp){
      .summary = rule->summary,
      .description =
          str_format(arena, "%s This can break %s.", rule->summary, AT_STAKE[rule->level]).data,
      .advice = str_format(arena,
                           "Undo the change, or allow it with --waive=%s:SYMBOL, where SYMBOL is "
                           "the name that the finding quotes first.",
                           rule->name)
                    .data};
}

static RuleHelp warning_help(Arena *arena, const char *name) {
  return (RuleHelp){
      .summary = str_format(arena, "The warning %s.", name).data,
      .description = "The input is accepted, but may not do what was meant.",
      .advice = str_format(arena, "Do as the message says, or pass --no_warn=%s.", name).data};
}

RuleHelp rule_help_of(Arena *arena, const char *name) {
  static const char READ_THE_MESSAGE[] = "The message says what is wrong, and where.";
  if (!name)
    return (RuleHelp){"A schema does not compile.",
                      "A file has an error, so no further check could be run.", READ_THE_MESSAGE};

  const LintRule *lint_rule = lint_rule_named(str_from(name));
  if (lint_rule)
    return lint_help(arena, lint_rule);
  const BreakRule *break_rule = break_rule_named(str_from(name));
  if (break_rule)
    return breaking_help(arena, break_rule);
  if (warning_by_name(str_from(name)) != WARNING_COUNT)
    return warning_help(arena, name);

  const char *summary = str_format(arena, "The check %s found a fault.", name).data;
  return (RuleHelp){summary, summary, READ_THE_MESSAGE};
}
