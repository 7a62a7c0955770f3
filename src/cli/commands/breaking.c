// `cproto breaking`: compares the schemas with an older version of them.
#include "cli/commands/commands.h"

#include "cli/commands/parts.h"
#include "cli/project_flags.h"
#include "project/breaking_plan.h"
#include "project/rule_plan.h"

typedef struct Settings {
  Str against;
  BreakingChoices choices;
  bool has_fatal_warnings;
  ConfigChoice config;
} Settings;

// ---- Flags ----

static bool take_level(const FlagUse *use) {
  BreakingChoices *choices = &((Settings *)use->target)->choices;
  choices->has_level = true;
  for (choices->level = BREAKS_WIRE; choices->level < BREAKS_NOTHING; choices->level++)
    if (str_equal_ignoring_case(use->value, str_from(BREAK_LEVEL_NAMES[choices->level])))
      return true;

  const char *advice = "";
  if (str_equal_ignoring_case(use->value, STR("PACKAGE")))
    advice = "; source is the nearest to that category of buf's";
  else if (str_equal_ignoring_case(use->value, STR("WIRE_JSON")))
    advice = "; json is the nearest to that category of buf's";
  return report_failure(use->reporter, NO_SPAN,
                        "--level takes wire, json, source or file, not \"%s\"%s", use->value.data,
                        advice);
}

static bool add_list(const FlagUse *use, BreakRuleSet *rules) {
  if (!flag_has_text(use))
    return false;
  for (Str rest = use->value, name; str_split(&rest, ',', &name);)
    if (!breaking_plan_add_rules(use->reporter, (Word){str_trim(name), NO_SPAN}, rules))
      return false;
  return true;
}

static bool take_rules(const FlagUse *use) {
  BreakingChoices *choices = &((Settings *)use->target)->choices;
  choices->has_rules = true;
  return add_list(use, &choices->rules);
}

static bool take_except(const FlagUse *use) {
  BreakingChoices *choices = &((Settings *)use->target)->choices;
  choices->has_except = true;
  return add_list(use, &choices->except);
}

static bool take_options(const FlagUse *use) {
  Arena *arena = use->reporter->arena;
  WordList *options = &((Settings *)use->target)->choices.options;
  for (Str rest = use->value, name; str_split(&rest, ',', &name);)
    VECTOR_PUSH(arena, options, (Word){str_copy(arena, str_trim(name)), NO_SPAN});
  return flag_has_text(use);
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

  ConfigWaiver waiver = {{rule, NO_SPAN}, {symbol, NO_SPAN}};
  return breaking_plan_add_waiver(use->reporter, waiver,
                                  &((Settings *)use->target)->choices.waivers);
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
     .help =
         "The old version: a folder, a descriptor set, or git:REVISION. git:main...HEAD is where "
         "this branch left main."},
    {.name = "--level",
     .value = "LEVEL",
     .take = take_level,
     .help = "What must keep working: wire (binary data and calls), json (the default; JSON and "
             "text format too), source (generated code too) or file (the code of each file too)."},
    {.name = "--rules",
     .value = "RULES",
     .take = take_rules,
     .help = "Check these rules and levels, separated by commas, beside those of any --level."},
    {.name = "--except", .value = "RULES", .take = take_except, .help = "Rules to leave out."},
    {.name = "--options",
     .value = "NAMES",
     .take = take_options,
     .help = "Custom options whose values must not change, such as google.api.http."},
    {.name = "--ignore-unstable-packages",
     FLAG_SETS(Settings, choices.ignores_unstable_packages),
     .help = "Allow any change in a package whose version is an alpha, a beta or a test."},
    {.name = "--fatal_warnings",
     FLAG_SETS(Settings, has_fatal_warnings),
     .help = "Fail after any warning, such as that nothing was compared."},
    {.name = "--waive",
     .value = "RULE:SYMBOL",
     .take = take_waiver,
     .help = "Allow one break. SYMBOL is the name that the finding quotes first. May be repeated."},
    {.name = "--list-rules",
     .take = take_list_rules,
     .is_final = true,
     .help = "Print each rule with its level."},
    PROJECT_FLAGS(Settings, config),
    {.name = "--against-config", .value = "FILE", .take = project_flag_point_from_buf},
    {.name = "--against-registry", .take = project_flag_point_from_buf},
    {.name = "--exclude-imports", .take = project_flag_point_from_buf},
    {.name = "--limit-to-input-files", .take = project_flag_point_from_buf},
};

// ---- Comparing ----

typedef struct Run {
  Workspace *w;
  BreakingPlan plan;
  OldSource source;
  ProjectList parts;
  OldVersion *old_versions; // One for each part.
  bool has_fatal_warnings;
} Run;

static bool make_plan(Run *run, const Settings *settings) {
  Workspace *w = run->w;
  const Config *config = &w->project.config;
  const ConfigBreaking *configured = &config->modules.items->breaking;
  run->source.against = settings->against.size ? settings->against : configured->against.text;
  run->has_fatal_warnings = settings->has_fatal_warnings || configured->has_fatal_warnings;

  breaking_plan_make(&run->plan, config, &settings->choices, &w->console.reporter);
  if (!run->source.against.size)
    workspace_misuse(w, "there is nothing to compare with; give --against a folder, a descriptor "
                        "set or a revision, such as git:main");
  if (w->console.reporter.error_count)
    return false;

  rule_plan_warn_of_unchecked(config, false, &w->console.reporter);
  return true;
}

static bool open_versions(Run *run) {
  Workspace *w = run->w;
  if (!parts_split(w, &run->parts))
    return false;

  run->old_versions = ARENA_ARRAY(w->arena, OldVersion, run->parts.count);
  for (size_t i = 0; i < run->parts.count; i++) {
    if (!old_version_open(run->parts.items[i], &run->source, &run->old_versions[i])) {
      parts_refuse(w);
      return false;
    }
  }
  return true;
}

static bool compile_versions(Run *run) {
  if (!parts_compile(run->w, run->parts))
    return false;

  for (size_t i = 0; i < run->parts.count; i++) {
    if (!old_version_compile(run->parts.items[i], &run->old_versions[i])) {
      workspace_report_errors(run->w, run->old_versions[i].compiler);
      return false;
    }
  }
  return true;
}

// Of a module that is new, nothing can be said. But if it has only moved, breaks would go unseen.
static void compare_module(Run *run, const Project *part, const OldVersion *old) {
  Workspace *w = run->w;
  if (breaking_plan_run(&run->plan, part, old, &w->findings) ||
      !part->compiler->schema.inputs.count)
    return;

  Str module = part->module->path.text;
  report_warning(&w->console.reporter, WARNING_NOTHING_COMPARED, NO_SPAN,
                 "\"%s\" has no file or definition in common with the inputs%s; unless they are "
                 "all new, check --against and -I",
                 old->against.data,
                 module.size ? str_format(w->arena, " in \"%s\"", module.data).data : "");
}

static bool has_warning(const Console *console, DiagnosticList list) {
  FOR_EACH(Diagnostic *const, each, list.items, list.count) {
    if ((*each)->severity != SEVERITY_WARNING)
      continue;
    Warning warning = warning_by_name(str_from((*each)->name));
    if (warning == WARNING_COUNT || !console->is_muted[warning])
      return true;
  }
  return false;
}

static ExitStatus compare(Run *run) {
  Workspace *w = run->w;
  Console *console = &w->console;
  for (size_t i = 0; i < run->parts.count; i++)
    compare_module(run, run->parts.items[i], &run->old_versions[i]);
  if (!breaking_plan_check_options(&run->plan, &console->reporter))
    return STATUS_MISUSE;
  breaking_plan_warn_of_stale_waivers(&run->plan, &w->findings);

  bool has_warned =
      has_warning(console, console->reporter.list) || has_warning(console, w->findings.list);
  if (parts_report(w) != STATUS_CLEAN || !has_warned || !run->has_fatal_warnings)
    return w->status;
  report_error(&console->reporter, NO_SPAN, "there were warnings, and --fatal_warnings is set");
  return STATUS_FAILED;
}

ExitStatus command_breaking(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "--against=OLD [PATH...]",
      .about = "Reports changes to the schemas that break users of an older version. Each PATH is "
               "a file or a folder; the default is the current folder.\n"
               "The exit status is 0 if there are none, 1 after findings or compile errors, and 2 "
               "after misuse."};
  Settings settings = {0};
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Comparing", FLAGS, &settings)) ||
      !workspace_load_config(w, settings.config))
    return w->status;

  Run run = {.w = w};
  if (!make_plan(&run, &settings))
    return STATUS_MISUSE;

  w->compiler->settings.allows_unused_imports = true;
  return open_versions(&run) && compile_versions(&run) ? compare(&run) : w->status;
}
