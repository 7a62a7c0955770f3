// `cproto breaking`: compares the schemas with an older version of them.
#include "cli/commands.h"

#include "base/suggest.h"
#include "breaking/breaking.h"
#include "cli/old_version.h"

typedef struct Settings {
  Str against;
  BreakLevel level;
  VECTOR(Waiver) waivers;
} Settings;

static bool take_level(const FlagUse *use) {
  size_t level;
  if (!flag_choose(use, BREAK_LEVEL_NAMES, COUNT_OF(BREAK_LEVEL_NAMES), &level))
    return false;
  ((Settings *)use->target)->level = (BreakLevel)level;
  return true;
}

static bool add_waiver(Settings *settings, Str rule_name, Str symbol, Reporter *reporter,
                       Span span) {
  Waiver waiver = {.rule = break_rule_named(rule_name),
                   .symbol = str_drop(symbol, str_starts_with(symbol, STR(".")))};
  if (waiver.rule) {
    VECTOR_PUSH(reporter->arena, &settings->waivers, waiver);
    return true;
  }
  Suggestion suggestion = {.typed = rule_name};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    suggest_offer(&suggestion, str_from(rule->name));
  return report_error(reporter, span, "no breaking rule is called \"%.*s\"%s", STR_ARG(rule_name),
                      suggestion.best.size ? suggest_phrase(reporter->arena, &suggestion)
                                           : "; see \"cproto breaking --list-rules\"");
}

static bool take_waiver(const FlagUse *use) {
  Str symbol = use->value;
  Str rule = {0};
  if (!str_split(&symbol, ':', &rule) || !symbol.size)
    return report_error(use->reporter, NO_SPAN,
                        "--waive takes RULE:SYMBOL, such as FIELD_SAME_NAME:shop.Order.total, not "
                        "\"%s\"",
                        use->value.data);
  return add_waiver(use->target, rule, symbol, use->reporter, NO_SPAN);
}

static bool take_list_rules(const FlagUse *use) {
  int width = 0;
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    width = MAX(width, (int)strlen(rule->name));
  Buffer list = {.arena = use->reporter->arena};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    buffer_format(&list, "%-*s  %-6s  %s\n", width, rule->name, BREAK_LEVEL_NAMES[rule->level],
                  rule->summary);
  return console_write(use->parser->console, buffer_view(&list));
}

static const Flag FLAGS[] = {
    {.name = "--against",
     .value = "OLD",
     FLAG_STORES(Settings, against),
     .is_single = true,
     .help = "The old version: a folder, a descriptor set, or git:REVISION."},
    {.name = "--level",
     .value = "LEVEL",
     .take = take_level,
     .help = "What must keep working: wire (binary data and calls), json (the default; JSON and "
             "text format too) or source (generated code too)."},
    {.name = "--waive",
     .value = "RULE:SYMBOL",
     .take = take_waiver,
     .help = "Allow one break. SYMBOL is the name that the finding quotes first. May be repeated."},
    {.name = "--list-rules",
     .take = take_list_rules,
     .is_final = true,
     .help = "Print each rule with its level."},
};

static void report_stale_waivers(Workspace *w, const BreakingJob *job) {
  FOR_EACH(const Waiver, waiver, job->waivers, job->waiver_count)
    if (breaking_waiver_is_stale(job, waiver))
      report_warning(&w->findings, WARNING_STALE_WAIVER, NO_SPAN,
                     "the waiver of %s for \"%.*s\" excuses nothing; remove it", waiver->rule->name,
                     STR_ARG(waiver->symbol));
}

ExitStatus command_breaking(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "--against=OLD [PATH...]",
      .about = "Reports changes to the schemas that break users of an older version. Each PATH is "
               "a file or a folder; the default is the current folder.\n"
               "The exit status is 0 if there are none, 1 after findings or compile errors, and 2 "
               "after misuse."};
  Settings settings = {.level = BREAKS_JSON};
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Comparing", FLAGS, &settings)))
    return w->status;
  if (!settings.against.size)
    return workspace_misuse(w, "there is nothing to compare with; give --against a folder, a "
                               "descriptor set or a revision, such as git:main");
  OldVersion old;
  w->compiler->settings.allows_unused_imports = true;
  if (!old_version_open(w, settings.against, &old) || !workspace_compile(w, 0) ||
      !old_version_compile(w, &old))
    return w->status;
  BreakingJob job = {.before = &old.compiler->schema,
                     .after = &w->compiler->schema,
                     .level = settings.level,
                     .is_partial = old.is_partial,
                     .waivers = settings.waivers.items,
                     .waiver_count = settings.waivers.count};
  if (!breaking_compare(&job, &w->findings) && job.after->inputs.count)
    report_warning(&w->console.reporter, WARNING_NOTHING_COMPARED, NO_SPAN,
                   "\"%s\" has no file or definition in common with the inputs; unless they are "
                   "all new, check --against and -I",
                   settings.against.data);
  report_stale_waivers(w, &job);
  return workspace_report(w);
}
