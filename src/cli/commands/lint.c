// `cproto lint`: checks schemas against rules of style.
#include "cli/commands/commands.h"

#include "cli/commands/lint_help.h"
#include "compile/walk.h"
#include "lint/baseline.h"
#include "project/lint_fix.h"
#include "project/selection.h"

#include <errno.h>

typedef struct Settings {
  RuleSet rules, except; // Empty unless given.
  RuleSet errors, warnings;
  bool fixes, shows_diff, writes_baseline, skips_baseline;
  Str baseline;
  ConfigChoice config;
} Settings;

// ---- Flags ----

static bool add_named(Reporter *reporter, Word name, RuleSet *rules) {
  RuleSet named = lint_rules_named(name.text);
  *rules |= named;
  return named || report_failure(reporter, name.span, "%s",
                                 lint_describe_unknown(reporter->arena, name.text));
}

static bool add_list(Reporter *reporter, Str list, RuleSet *rules) {
  for (Str name; str_split(&list, ',', &name);)
    if (!add_named(reporter, (Word){str_trim(name), NO_SPAN}, rules))
      return false;
  return true;
}

static bool take_rules(const FlagUse *use) {
  return flag_has_text(use) && add_list(use->reporter, use->value, use->target);
}

static bool take_severity(const FlagUse *use) {
  Settings *settings = use->target;
  Str level = use->value;
  Str names = level;
  str_split(&level, ':', &names);
  bool is_warning = str_is(level, "warning");
  if (!is_warning && !str_is(level, "error"))
    return report_failure(use->reporter, NO_SPAN,
                          "--severity takes RULES:error or RULES:warning, not \"%s\"",
                          use->value.data);
  RuleSet rules = 0;
  if (!add_list(use->reporter, names, &rules))
    return false;
  settings->warnings = is_warning ? settings->warnings | rules : settings->warnings & ~rules;
  settings->errors = is_warning ? settings->errors & ~rules : settings->errors | rules;
  return true;
}

static bool take_list_rules(const FlagUse *use) {
  return console_write(use->parser->console, lint_help_list(use->reporter->arena));
}

static bool take_explain(const FlagUse *use) {
  RuleSet rules = 0;
  return flag_has_text(use) && add_list(use->reporter, use->value, &rules) &&
         console_write(use->parser->console, lint_help_explain(use->reporter->arena, rules));
}

static const Flag FLAGS[] = {
    {.name = "--rules",
     .value = "RULES",
     .take = take_rules,
     .offset = FLAG_MEMBER(Settings, rules, RuleSet),
     .help = "Presets and rules, separated by commas. The presets are recommended (the default), "
             "buf-minimal, buf-basic, buf-standard, buf-comments and aip-126."},
    {.name = "--except",
     .value = "RULES",
     .take = take_rules,
     .offset = FLAG_MEMBER(Settings, except, RuleSet),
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
     FLAG_STORES(Settings, baseline),
     .help = "Accept the findings that FILE lists."},
    {.name = "--write-baseline",
     FLAG_SETS(Settings, writes_baseline),
     .help = "Record the present findings in the baseline."},
    {.name = "--no-baseline",
     FLAG_SETS(Settings, skips_baseline),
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

typedef struct Plan {
  const Config *config;
  RuleSet *overridden; // For each of the configuration's overrides.
  LintJob job;
  Str baseline_path; // Empty for none.
  Baseline baseline;
  size_t found_count; // Of the inputs, the ignored ones included.
} Plan;

static RuleSet configured_rules(Workspace *w, WordList names) {
  RuleSet rules = 0;
  FOR_EACH(const Word, name, names.items, names.count)
    add_named(REPORTER_FOR(&w->console.reporter, w->project.config.source), *name, &rules);
  return rules;
}

static RuleSet exempt_rules(const void *context, Arena *scratch, const File *file) {
  const Plan *plan = context;
  const Config *config = plan->config;
  RuleSet rules = 0;
  for (size_t i = 0; i < config->lint.overrides.count; i++)
    if (config_covers(scratch, config, config->lint.overrides.items[i].ignore,
                      str_from(file->source->path)))
      rules |= plan->overridden[i];
  return rules;
}

static RuleSet read_overrides(Workspace *w, Plan *plan) {
  RuleSet warnings = lint_default_warnings();
  size_t count = plan->config->lint.overrides.count;
  plan->overridden = ARENA_ARRAY(w->arena, RuleSet, count);
  for (size_t i = 0; i < count; i++) {
    const ConfigOverride *override = &plan->config->lint.overrides.items[i];
    RuleSet rules = plan->overridden[i] = configured_rules(w, override->rules);
    if (override->severity)
      warnings = override->severity == CONFIG_WARNING ? warnings | rules : warnings & ~rules;
  }
  return warnings;
}

static void choose_rules(Workspace *w, const Settings *settings, Plan *plan) {
  Reporter *reporter = &w->console.reporter;
  RuleSet rules = configured_rules(w, plan->config->lint.rules);
  RuleSet except = configured_rules(w, plan->config->lint.except);
  RuleSet warnings = read_overrides(w, plan);

  if (settings->rules || settings->except)
    except = settings->except;
  if (settings->rules)
    rules = settings->rules;
  if (!rules)
    rules = lint_rules_named(str_from(PRESET_NAMES[PRESET_RECOMMENDED]));
  plan->job = (LintJob){.rules = rules & ~except,
                        .warnings = (warnings | settings->warnings) & ~settings->errors,
                        .exemptions = exempt_rules,
                        .context = plan,
                        .jobs = w->compiler->jobs};
  if (!plan->job.rules && !reporter->error_count)
    workspace_misuse(w, "every rule is left out, so there is nothing to check");
}

static void read_baseline(Workspace *w, const Settings *settings, Plan *plan) {
  Str path = plan->baseline_path;
  Source *source = source_new(w->arena, path, ORIGIN_MEMORY);
  int error = source_read_text(w->arena, source);
  if (settings->writes_baseline && (error == ENOENT || (!error && !source->text.size)))
    return;
  if (error) {
    workspace_misuse(w, "cannot read the baseline \"%s\": %s%s", path.data,
                     source_error_text(w->arena, error),
                     error == ENOENT ? "; create it with --write-baseline" : "");
    return;
  }

  baseline_read(REPORTER_FOR(&w->console.reporter, source), &plan->baseline);
}

static bool make_plan(Workspace *w, const Settings *settings, Plan *plan) {
  choose_rules(w, settings, plan);
  if (!settings->skips_baseline)
    plan->baseline_path =
        settings->baseline.size ? settings->baseline : plan->config->lint.baseline.text;
  if (settings->writes_baseline && (settings->shows_diff || settings->skips_baseline))
    workspace_misuse(w, "--write-baseline and %s contradict each other; give one",
                     settings->shows_diff ? "--diff" : "--no-baseline");
  else if (plan->baseline_path.size)
    read_baseline(w, settings, plan);
  else if (settings->writes_baseline)
    workspace_misuse(w, "--write-baseline needs a file; name it with --baseline");
  return !w->console.reporter.error_count;
}

// ---- Checking ----

// What a baseline accepts is not fixed, unless the baseline is being replaced.
static LintFindings find(Workspace *w, const Settings *settings, const Plan *plan,
                         const Schema *schema) {
  LintFindings findings = lint_run(w->arena, schema, &plan->job);
  return settings->writes_baseline ? findings
                                   : baseline_filter(w->arena, &plan->baseline, findings);
}

// Whether the run has seen every file that the baseline can be about.
static bool covers_baseline(Workspace *w, const Plan *plan) {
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
          all.count == plan->found_count);
}

static LintFindings write_baseline(Workspace *w, Plan *plan, const Schema *schema,
                                   LintFindings findings) {
  BaselineScope scope = {schema, plan->job.rules, covers_baseline(w, plan)};
  baseline_update(w->arena, &plan->baseline, scope, findings);
  output_stage(&w->outputs, plan->baseline_path.data, baseline_text(w->arena, &plan->baseline));
  return workspace_commit(w) ? baseline_filter(w->arena, &plan->baseline, findings) : findings;
}

static bool write_fixes(Workspace *w, FileFixes fixes) {
  FOR_EACH(const FileFix, fix, fixes.items, fixes.count)
    workspace_stage_edits(w, &fix->edits);
  return workspace_commit(w);
}

static ExitStatus check(Workspace *w, const Settings *settings, Plan *plan) {
  const Schema *schema = &w->compiler->schema;
  LintFindings findings = find(w, settings, plan, schema);
  FileFixes fixes = {0};
  if (settings->fixes || settings->shows_diff)
    fixes = lint_plan_fixes(w->arena, findings);
  const Schema *fixed = fixes.count ? lint_fix_try(&w->project, fixes) : NULL;
  if (fixed && settings->shows_diff) {
    FOR_EACH(const FileFix, fix, fixes.items, fixes.count)
      workspace_print_diff(w, &fix->edits);
  } else if (fixed && write_fixes(w, fixes)) {
    schema = fixed;
    findings = find(w, settings, plan, schema);
  }
  if (settings->writes_baseline && !w->console.reporter.error_count)
    findings = write_baseline(w, plan, schema, findings);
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
  Plan plan = {.config = &w->project.config};
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Checking", FLAGS, &settings)) ||
      !workspace_load_config(w, settings.config))
    return w->status;
  if (!make_plan(w, &settings, &plan))
    return STATUS_MISUSE;
  if (!workspace_add_inputs(w))
    return w->status;
  plan.found_count = w->compiler->inputs.count;
  project_drop_ignored(&w->project);
  if (settings.shows_diff)
    w->findings_stream = STREAM_ERRORS;
  w->compiler->settings.keeps_syntax = true;
  w->compiler->settings.allows_unused_imports = true;
  return workspace_compile(w) ? check(w, &settings, &plan) : w->status;
}
