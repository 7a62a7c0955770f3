// `cproto lint`: checks schemas against rules of style.
#include "cli/commands/commands.h"

#include "cli/commands/lint_help.h"
#include "cli/commands/parts.h"
#include "cli/project_flags.h"
#include "project/lint_fix.h"
#include "project/lint_plan.h"
#include "project/rule_plan.h"
#include "project/selection.h"

typedef struct Settings {
  LintChoices choices;
  bool fixes, shows_diff;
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

  bool is_warning = str_equal_ignoring_case(level, STR("warning"));
  if (!is_warning && !str_equal_ignoring_case(level, STR("error")))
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

static bool take_no_ignore_comments(const FlagUse *use) {
  ((Settings *)use->target)->choices.options.ignore_comments = IGNORE_BY_NONE;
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
    {.name = "--enum-zero-value-suffix",
     .value = "TEXT",
     FLAG_STORES(Settings, choices.options.zero_value_suffix),
     .help = "What a zero value ends in. The default is _UNSPECIFIED."},
    {.name = "--service-suffix",
     .value = "TEXT",
     FLAG_STORES(Settings, choices.options.service_suffix),
     .help = "What a service's name ends in. The default is Service."},
    {.name = "--allow-same-request-response",
     FLAG_SETS(Settings, choices.options.allows_same_request_response),
     .help = "Let a method return the message that it takes."},
    {.name = "--allow-empty-requests",
     FLAG_SETS(Settings, choices.options.allows_empty_requests),
     .help = "Let any method take google.protobuf.Empty."},
    {.name = "--allow-empty-responses",
     FLAG_SETS(Settings, choices.options.allows_empty_responses),
     .help = "Let any method return google.protobuf.Empty."},
    {.name = "--no-ignore-comments",
     .take = take_no_ignore_comments,
     .help = "Let no comment switch a rule off."},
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
    PROJECT_FLAGS(Settings, config),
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

// ---- Checking ----

// What has come of one module.
typedef struct Checked {
  Project *part;
  const Schema *schema; // After --fix, that of the fixed files.
  LintFindings findings;
  FileFixes fixes;
  const Schema *fixed;
} Checked;

typedef struct Run {
  Workspace *w;
  const Settings *settings;
  LintPlan plan;
  VECTOR(Checked) modules;
  size_t found_count; // Of the inputs, the ignored ones included.
} Run;

static bool make_plan(Run *run) {
  Workspace *w = run->w;
  const LintChoices *choices = &run->settings->choices;
  if (choices->writes_baseline && (run->settings->shows_diff || choices->skips_baseline)) {
    workspace_misuse(w, "--write-baseline and %s contradict each other; give one",
                     run->settings->shows_diff ? "--diff" : "--no-baseline");
    return false;
  }

  if (!lint_plan_make(&run->plan, &w->project.config, choices, &w->console.reporter))
    return false;
  rule_plan_warn_of_unchecked(&w->project.config, run->plan.wants_protovalidate,
                              &w->console.reporter);
  return true;
}

static void find(const Run *run, Checked *module, const Schema *schema) {
  module->schema = schema;
  module->findings = lint_plan_run(run->w->arena, &run->plan, module->part->module, schema);
}

// Returns whether all modules would still compile.
static bool try_fixes(Run *run) {
  FOR_EACH(Checked, module, run->modules.items, run->modules.count) {
    module->fixes = lint_plan_fixes(run->w->arena, module->findings);
    if (module->fixes.count)
      module->fixed = lint_fix_try(module->part, module->fixes);
    if (module->fixes.count && !module->fixed)
      return false;
  }
  return true;
}

static void deliver_fixes(Run *run) {
  Workspace *w = run->w;
  FOR_EACH(const Checked, module, run->modules.items, run->modules.count) {
    FOR_EACH(const FileFix, fix, module->fixes.items, module->fixes.count) {
      if (run->settings->shows_diff)
        workspace_print_diff(w, &fix->edits);
      else
        workspace_stage_edits(w, &fix->edits);
    }
  }
  if (run->settings->shows_diff || !workspace_commit(w))
    return;

  FOR_EACH(Checked, module, run->modules.items, run->modules.count)
    if (module->fixed)
      find(run, module, module->fixed);
}

// Whether the run has seen every file that the baseline can be about.
static bool covers_baseline(const Run *run) {
  Arena *arena = run->w->arena;
  const Project *project = &run->w->project;
  const Config *config = &project->config;
  const PathList *paths = &project->paths;
  if (paths->count > 1 || (paths->count && !str_is(paths->items[0], ".")) ||
      run->settings->config.ignore.count || run->modules.count < config->modules.count)
    return false;
  if (config->kind != CONFIG_OWN)
    return path_is_within(config->folder, config->current_folder);

  // With no configuration, the project is taken to be the folder that holds the baseline.
  Str baseline = selection_place_of(arena, run->plan.baseline_path);
  if (config->source ? !str_equal(config->folder, config->current_folder)
                     : !path_is_within(baseline, config->current_folder))
    return false;
  if (config->source && !project->given_root_count)
    return true;

  PathList all = {0};
  return walk_find_protos_except(arena, STR("."), project_walk_filter(project), &all,
                                 &(Reporter){.arena = arena}) &&
         all.count == run->found_count;
}

static void write_baseline(Run *run) {
  Workspace *w = run->w;
  Baseline *baseline = &run->plan.baseline;
  bool is_whole = covers_baseline(run);
  FOR_EACH(const Checked, module, run->modules.items, run->modules.count) {
    const LintJob *job = lint_plan_job(&run->plan, module->part->module);
    baseline_forget(w->arena, baseline, (BaselineScope){module->schema, job->rules, is_whole});
  }
  FOR_EACH(const Checked, module, run->modules.items, run->modules.count)
    baseline_add(w->arena, baseline, module->findings);

  output_stage(&w->outputs, run->plan.baseline_path.data, baseline_text(w->arena, baseline));
  if (workspace_commit(w))
    FOR_EACH(Checked, module, run->modules.items, run->modules.count)
      module->findings = baseline_filter(w->arena, baseline, module->findings);
}

static ExitStatus check(Run *run, ProjectList parts) {
  Workspace *w = run->w;
  FOR_EACH(Project *const, part, parts.items, parts.count) {
    Checked module = {.part = *part};
    find(run, &module, &module.part->compiler->schema);
    VECTOR_PUSH(w->arena, &run->modules, module);
  }

  if ((run->settings->fixes || run->settings->shows_diff) && try_fixes(run))
    deliver_fixes(run);
  if (run->settings->choices.writes_baseline && !w->console.reporter.error_count)
    write_baseline(run);

  FOR_EACH(const Checked, module, run->modules.items, run->modules.count)
    FOR_EACH(LintFinding *const, finding, module->findings.items, module->findings.count)
      report_adopt(&w->findings, &(*finding)->diagnostic);
  return parts_report(w);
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
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Checking", FLAGS, &settings)) ||
      !workspace_load_config(w, settings.config))
    return w->status;

  Run run = {.w = w, .settings = &settings};
  settings.choices.jobs = w->compiler->jobs;
  if (!make_plan(&run))
    return STATUS_MISUSE;

  ProjectList parts = {0};
  w->compiler->settings.keeps_syntax = true;
  w->compiler->settings.allows_unused_imports = true;
  if (!parts_add_inputs(w, &parts))
    return w->status;
  FOR_EACH(Project *const, part, parts.items, parts.count) {
    run.found_count += (*part)->compiler->inputs.count;
    project_drop_ignored(*part);
  }

  if (settings.shows_diff)
    w->findings_stream = STREAM_ERRORS;
  return parts_compile(w, parts) ? check(&run, parts) : w->status;
}
