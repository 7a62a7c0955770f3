// Laying out the lint rules for people.
#include "cli/commands/lint_help.h"

#include "cli/help.h"
#include "lint/explain.h"

Str lint_help_list(Arena *arena) {
  int name_width = 0;
  int presets_width = 0;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT) {
    name_width = MAX(name_width, (int)strlen(rule->name));
    presets_width = MAX(presets_width, (int)strlen(explain_presets(arena, rule)));
  }
  Buffer list = {.arena = arena};
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    buffer_format(&list, "%-*s  %-7s  %-*s  %s\n", name_width, rule->name,
                  SEVERITY_NAMES[rule->severity], presets_width, explain_presets(arena, rule),
                  rule->summary);
  return buffer_view(&list);
}

static void append_example(Buffer *out, const char *title, const char *example) {
  buffer_format(out, "\n%s:\n", title);
  for (Str rest = str_from(example), line; str_split(&rest, '\n', &line);)
    buffer_format(out, "  %.*s\n", STR_ARG(line));
}

static void append_explanation(Buffer *out, const LintRule *rule) {
  const Explanation *explanation = explanation_of(rule);
  buffer_format(out, "%s%s\n\n", out->size ? "\n" : "", rule->name);
  help_append_text(out, str_format(out->arena, "%s %s", rule->summary, explanation->reason).data);
  buffer_format(out, "\nPresets: %s\nSeverity: %s\n%s", explain_presets(out->arena, rule),
                SEVERITY_NAMES[rule->severity], rule->fix ? "--fix corrects it.\n" : "");
  append_example(out, "Reported", explanation->bad);
  append_example(out, "Accepted", explanation->good);
}

Str lint_help_explain(Arena *arena, LintRuleSet rules) {
  Buffer text = {.arena = arena};
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (rules & lint_rule_bit(rule))
      append_explanation(&text, rule);
  return buffer_view(&text);
}
