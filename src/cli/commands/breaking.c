// `cproto breaking`: compares the schemas with an older version of them.
#include "cli/commands/commands.h"

#include "base/suggest.h"
#include "breaking/breaking.h"
#include "project/old_version.h"

typedef struct Settings {
  Str against;
  BreakLevel level; // BREAKS_NOTHING until one is chosen.
  VECTOR(Waiver) waivers;
  ConfigChoice config;
} Settings;

static bool take_level(const FlagUse *use) {
  size_t level;
  if (!flag_choose(use, BREAK_LEVEL_NAMES, COUNT_OF(BREAK_LEVEL_NAMES), &level))
    return false;
  ((Settings *)use->target)->level = (BreakLevel)level;
  return true;
}

// The spans are in the reporter's source.
static bool add_waiver(Settings *settings, Word rule_name, Word symbol, Reporter *reporter) {
  Waiver waiver = {.rule = break_rule_named(rule_name.text),
                   .symbol = str_without(symbol.text, STR(".")),
                   .source = reporter->source,
                   .span = symbol.span};
  if (waiver.rule) {
    VECTOR_PUSH(reporter->arena, &settings->waivers, waiver);
    return true;
  }
  Suggestion suggestion = {.typed = rule_name.text};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    suggest_offer(&suggestion, str_from(rule->name));
  return report_failure(reporter, rule_name.span, "no breaking rule is called \"%.*s\"%s",
                        STR_ARG(rule_name.text),
                        suggestion.best.size ? suggest_phrase(reporter->arena, &suggestion)
                                             : "; see \"cproto breaking --list-rules\"");
}

static bool take_waiver(const FlagUse *use) {
  Str symbol = use->value;
  Str rule = {0};
  if (!str_split(&symbol, ':', &rule) || !symbol.size)
    return report_failure(
        use->reporter, NO_SPAN,
        "--waive takes RULE:SYMBOL, such as FIELD_SAME_NAME:shop.Order.total, not "
        "\"%s\"",
        use->value.data);
  return add_waiver(use->target, (Word){rule, NO_SPAN}, (Word){symbol, NO_SPAN}, use->reporter);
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
    CONFIG_FLAGS(Settings, config),
};

// Fills in what the flags have left open.
static bool apply_config(Workspace *w, const ConfigModule *config, Settings *settings) {
  static const BreakLevel LEVELS[] = {[CONFIG_NO_LEVEL] = BREAKS_JSON,
                                      [CONFIG_WIRE] = BREAKS_WIRE,
                                      [CONFIG_JSON] = BREAKS_JSON,
                                      [CONFIG_SOURCE] = BREAKS_SOURCE};
  if (settings->level == BREAKS_NOTHING)
    settings->level = LEVELS[config->breaking.level];
  if (!settings->against.size)
    settings->against = config->breaking.against.text;
  Reporter *reporter = &w->console.reporter;
  FOR_EACH(const ConfigWaiver, waiver, config->breaking.waivers.items,
           config->breaking.waivers.count)
    add_waiver(settings, waiver->rule, waiver->symbol, REPORTER_FOR(reporter, config->source));
  if (!settings->against.size)
    workspace_misuse(w, "there is nothing to compare with; give --against a folder, a descriptor "
                        "set or a revision, such as git:main");
  if (reporter->error_count)
    w->status = STATUS_MISUSE;
  return !reporter->error_count;
}

static void report_stale_waivers(Reporter *findings, const BreakingJob *job) {
  FOR_EACH(const Waiver, waiver, job->waivers, job->waiver_count) {
    if (breaking_waiver_is_stale(job, waiver))
      report_warning(REPORTER_FOR(findings, waiver->source), WARNING_STALE_WAIVER, waiver->span,
                     "the waiver of %s for \"%.*s\" excuses nothing; remove it", waiver->rule->name,
                     STR_ARG(waiver->symbol));
  }
}

ExitStatus command_breaking(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "--against=OLD [PATH...]",
      .about = "Reports changes to the schemas that break users of an older version. Each PATH is "
               "a file or a folder; the default is the current folder.\n"
               "The exit status is 0 if there are none, 1 after findings or compile errors, and 2 "
               "after misuse."};
  Settings settings = {.level = BREAKS_NOTHING};
  OldVersion old;
  w->compiler->settings.allows_unused_imports = true;
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Comparing", FLAGS, &settings)) ||
      !workspace_load_config(w, settings.config) ||
      !apply_config(w, w->project.config.modules.items, &settings))
    return w->status;
  if (!old_version_open(&w->project, settings.against, &old))
    return STATUS_MISUSE;
  if (!workspace_compile(w))
    return w->status;
  if (!old_version_compile(&w->project, &old)) {
    workspace_report_errors(w, old.compiler);
    return w->status;
  }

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
  report_stale_waivers(&w->findings, &job);
  return workspace_report(w);
}
