// `cproto lint`: checks schemas against rules of style.
#include "cli/commands/commands.h"

#include "cli/commands/lint_help.h"
#include "compile/walk.h"
#include "project/lint_fix.h"
#include "project/lint_plan.h"
#include "project/selection.h"

typedef struct Settings {
  LintChoices choices;
  bool fixes, shows_diff;
  size_t found_count; // Of the inputs, the ignored ones included.
  ConfigChoice config;
} Settings;

// ---- Flags ----

static bool add_list(Reporter *reporter, Str list, LintRuleSet *rules) {
  for (Str name; str_split(&list, ',', &name);)
    if (!lint_plan_add_rules(reporter, (Word){str_trim(name), NO_SPAN}, rules))
      return false;
  return true;
}

static bool take_rules(const FlagUse *use) {
  return flag_has_text(use) && add_list(use->reporter, use->value, use->target);
}

static bool take_severity(const FlagUse *use) {
  LintChoices *choices = &((Settings *)use->target)->choices;
  Str level = use->value;
  Str names = level;
  str_split(&level, ':', &names);
  bool is_warning = str_is(level, "warning");
  if (!is_warning && !str_is(level, "error"))
    return report_failure(use->reporter, NO_SPAN,
                          "--severity takes RULES:error or RULES:warning, not \"%s\"",
                          use->value.data);
  LintRuleSet rules = 0;
  if (!add_list(use->reporter, names, &rules))
    return false;
  choices->warnings = is_warning ? choices->warnings | rules : choices->warnings & ~rules;
  choices->errors = is_warning ? choices->errors & ~rules : choices->errors | rules;
  return true;
}

static bool take_list_rules(const FlagUse *use) {
  return console_write(use->parser->console, lint_help_list(use->reporter->arena));
}

static bool take_explain(const FlagUse *use) {
  LintRuleSet rules = 0;
  return flag_has_text(use) && add_list(use->reporter, use->value, &rules) &&
         console_write(use->parser->console, lint_help_explain(use->reporter->arena, rules));
}

static const Flag FLAGS[] = {
    {.name = "--rules",
     .value = "RULES",
     .take = take_rules,
     .offset = FLAG_MEMBER(Settings, choices.rules, LintRuleSet),
     .help = "Presets and rules, separated by commas. The presets are recommended (the default), "
             "buf-minimal, buf-basic, buf-standard, buf-comments and aip-126."},
    {.name = "--except",
     .value = "RULES",
     .take = take_rules,
     .offset = FLAG_MEMBER(Settings, choices.except, LintRuleSet),
     .help = "Presets and rules to leave out."},
    {.name = "--severity",
     .value = "RULES:LEVEL",
     .take = take_severity,
     .help = "Make their findings an error or a warning. May be repeated."},
    {.name = "--fix",
     FLAG_SETS(Settings, fixes),
     .help = "Correct what cannot change the wire format, JSON or generated names, and report the "
             "rest."},
    {.name = "--diff",
     FLAG_SETS(Settings, shows_diff),
     .help = "Print what --fix would change, and write nothing. Findings go to standard error."},
    {.name = "--baseline",
     .value = "FILE",
     FLAG_STORES(Settings, choices.baseline),
     .help = "Accept the findings that FILE lists."},
    {.name = "--write-baseline",
     FLAG_SETS(Settings, choices.writes_baseline),
     .help = "Record the present findings in the baseline."},
    {.name = "--no-baseline",
     FLAG_SETS(Settings, choices.skips_baseline),
     .help = "Report the findings in the baseline too."},
    CONFIG_FLAGS(Settings, config),
    {.name = "--list-rules",
     .take = take_list_rules,
     .is_final = true,
     .help = "Print each rule with its severity and presets."},
    {.name = "--explain",
     .value = "RULE",
     .take = take_explain,
     .is_final = true,
     .help = "Print the reason for a rule, and an example."},
};

// ---- What to check ----

static bool make_plan(Workspace *w, const Settings *settings, LintPlan *plan) {
  const LintChoices *choices = &settings->choices;
  if (choices->writes_baseline && (settings->shows_diff || choices->skips_baseline)) {
    workspace_misuse(w, "--write-baseline and %s contradict each other; give one",
                     settings->shows_diff ? "--diff" : "--no-baseline");
    return false;
  }
  return lint_plan_make(plan, &w->project.config, choices, &w->console.reporter);
}

// ---- Checking ----

// Whether the run has seen every file that the baseline can be about.
static bool covers_baseline(Workspace *w, const LintPlan *plan, size_t found_count) {
  const Config *config = plan->config;
  if (w->project.paths.count > 1 ||
      (w->project.paths.count && !str_is(w->project.paths.items[0], ".")))
    return false;
  Str here = selection_place_of(w->arena, STR("."));
  Str baseline = selection_place_of(w->arena, plan->baseline_path);
  if (config->source ? !str_equal(config->folder, config->current_folder)
                     : !path_rebase(w->arena, baseline, here, STR("")).data)
    return false;
  PathList all = {0};
  return config->gives_roots ||
         (walk_find_protos(w->arena, STR("."), &all, &(Reporter){.arena = w->arena}) &&
          all.count == found_count);
}

static LintFindings write_baseline(Workspace *w, LintPlan *plan, const Schema *schema,
                                   LintFindings findings, size_t found_count) {
  BaselineScope scope = {schema, plan->jobs->rules, covers_baseline(w, plan, found_count)};
  baseline_update(w->arena, &plan->baseline, scope, findings);
  output_stage(&w->outputs, plan->baseline_path.data, baseline_text(w->arena, &plan->baseline));
  return workspace_commit(w) ? baseline_filter(w->arena, &plan->baseline, findings) : findings;
}

static bool write_fixes(Workspace *w, FileFixes fixes) {
  FOR_EACH(const FileFix, fix, fixes.items, fixes.count)
    workspace_stage_edits(w, &fix->edits);
  return workspace_commit(w);
}

static ExitStatus check(Workspace *w, const Settings *settings, LintPlan *plan) {
  const Schema *schema = &w->compiler->schema;
  const ConfigModule *module = plan->config->modules.items;
  LintFindings findings = lint_plan_run(w->arena, plan, module, schema);
  FileFixes fixes = {0};
  if (settings->fixes || settings->shows_diff)
    fixes = lint_plan_fixes(w->arena, findings);
  const Schema *fixed = fixes.count ? lint_fix_try(&w->project, fixes) : NULL;
  if (fixed && settings->shows_diff) {
    FOR_EACH(const FileFix, fix, fixes.items, fixes.count)
      workspace_print_diff(w, &fix->edits);
  } else if (fixed && write_fixes(w, fixes)) {
    schema = fixed;
    findings = lint_plan_run(w->arena, plan, module, schema);
  }
  if (settings->choices.writes_baseline && !w->console.reporter.error_count)
    findings = write_baseline(w, plan, schema, findings, settings->found_count);
  FOR_EACH(LintFinding *const, finding, findings.items, findings.count)
    report_adopt(&w->findings, &(*finding)->diagnostic);
  return workspace_report(w);
}

ExitStatus command_lint(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "[PATH...]",
      .about = "Checks schemas against rules of style. Each PATH is a file or a folder; the "
               "default is the current folder. A comment \"// cproto:ignore RULE\" switches a rule "
               "off for a declaration and all that is in it.\n"
               "The exit status is 0 if there are no findings but warnings, 1 after other findings "
               "or compile errors, and 2 after misuse."};
  Settings settings = {0};
  LintPlan plan;
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Checking", FLAGS, &settings)) ||
      !workspace_load_config(w, settings.config))
    return w->status;
  settings.choices.jobs = w->compiler->jobs;
  if (!make_plan(w, &settings, &plan))
    return STATUS_MISUSE;
  if (!workspace_add_inputs(w))
    return w->status;
  settings.found_count = w->compiler->inputs.count;
  project_drop_ignored(&w->project);
  if (settings.shows_diff)
    w->findings_stream = STREAM_ERRORS;
  w->compiler->settings.keeps_syntax = true;
  w->compiler->settings.allows_unused_imports = true;
  return workspace_compile(w) ? check(w, &settings, &plan) : w->status;
}
