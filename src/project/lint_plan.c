// Each module's settings become a LintJob. The baseline is one for the whole project.
#include "project/lint_plan.h"

#include <errno.h>

// What a job needs to tell which rules are off in a file.
typedef struct Exemptions {
  const Config *config;
  const ConfigLint *settings;
  LintRuleSet *overridden; // For each of the overrides.
} Exemptions;

bool lint_plan_add_rules(Reporter *reporter, Word name, LintRuleSet *rules) {
  LintRuleSet named = lint_rules_named(name.text);
  if (!named)
    return report_failure(reporter, name.span, "%s",
                          lint_describe_unknown(reporter->arena, name.text));
  *rules |= named;
  return true;
}

static LintRuleSet rules_named(Reporter *reporter, WordList names) {
  LintRuleSet rules = 0;
  FOR_EACH(const Word, name, names.items, names.count)
    lint_plan_add_rules(reporter, *name, &rules);
  return rules;
}

static LintRuleSet exempt_rules(const void *context, Arena *scratch, const File *file) {
  const Exemptions *exemptions = context;
  const ConfigLint *settings = exemptions->settings;
  Str path = str_from(file->source->path);

  LintRuleSet rules = 0;
  for (size_t i = 0; i < settings->overrides.count; i++)
    if (config_covers(scratch, exemptions->config, settings->overrides.items[i].ignore, path))
      rules |= exemptions->overridden[i];
  return rules;
}

static void apply_overrides(LintJob *job, const Config *config, const ConfigLint *settings,
                            Reporter *reporter) {
  Exemptions *exemptions = ARENA_NEW(reporter->arena, Exemptions);
  *exemptions = (Exemptions){config, settings,
                             ARENA_ARRAY(reporter->arena, LintRuleSet, settings->overrides.count)};
  job->exemptions = exempt_rules;
  job->context = exemptions;

  for (size_t i = 0; i < settings->overrides.count; i++) {
    const ConfigOverride *override = &settings->overrides.items[i];
    LintRuleSet rules = rules_named(reporter, override->rules);
    exemptions->overridden[i] = rules;
    if (override->severity == CONFIG_WARNING)
      job->warnings |= rules;
    else if (override->severity == CONFIG_ERROR)
      job->warnings &= ~rules;
  }
}

static LintJob make_job(const Config *config, const ConfigLint *settings,
                        const LintChoices *choices, Reporter *reporter) {
  LintRuleSet rules = rules_named(reporter, settings->rules);
  LintRuleSet except = rules_named(reporter, settings->except);
  if (choices->rules || choices->except)
    except = choices->except;
  if (choices->rules)
    rules = choices->rules;
  if (!rules)
    rules = lint_rules_named(str_from(PRESET_NAMES[PRESET_RECOMMENDED]));

  LintJob job = {
      .rules = rules & ~except, .warnings = lint_default_warnings(), .jobs = choices->jobs};
  apply_overrides(&job, config, settings, reporter);
  job.warnings = (job.warnings | choices->warnings) & ~choices->errors;
  return job;
}

static void read_baseline(LintPlan *plan, bool may_be_new, Reporter *reporter) {
  Source *source = source_new(reporter->arena, plan->baseline_path, ORIGIN_MEMORY);
  int error = source_read_text(reporter->arena, source);
  if (may_be_new && (error == ENOENT || (!error && !source->text.size)))
    return;

  if (error)
    report_error(reporter, NO_SPAN, "cannot read the baseline \"%s\": %s%s", source->path,
                 source_error_text(reporter->arena, error),
                 error == ENOENT ? "; create it with --write-baseline" : "");
  else
    baseline_read(REPORTER_FOR(reporter, source), &plan->baseline);
}

bool lint_plan_make(LintPlan *plan, const Config *config, const LintChoices *choices,
                    Reporter *reporter) {
  size_t errors_before = reporter->error_count;
  *plan = (LintPlan){.config = config,
                     .jobs = ARENA_ARRAY(reporter->arena, LintJob, config->modules.count),
                     .applies_baseline = !choices->writes_baseline};

  LintRuleSet checked = 0;
  for (size_t i = 0; i < config->modules.count && reporter->error_count == errors_before; i++) {
    const ConfigModule *module = &config->modules.items[i];
    plan->jobs[i] =
        make_job(config, &module->lint, choices, REPORTER_FOR(reporter, module->source));
    checked |= plan->jobs[i].rules;
  }
  if (!checked && reporter->error_count == errors_before)
    report_error(reporter, NO_SPAN, "every rule is left out, so there is nothing to check");

  if (!choices->skips_baseline)
    plan->baseline_path =
        choices->baseline.size ? choices->baseline : config->modules.items->lint.baseline.text;
  if (plan->baseline_path.size)
    read_baseline(plan, choices->writes_baseline, reporter);
  else if (choices->writes_baseline)
    report_error(reporter, NO_SPAN, "--write-baseline needs a file; name it with --baseline");
  return reporter->error_count == errors_before;
}

LintFindings lint_plan_run(Arena *arena, const LintPlan *plan, const ConfigModule *module,
                           const Schema *schema) {
  LintFindings findings =
      lint_run(arena, schema, &plan->jobs[module - plan->config->modules.items]);
  return plan->applies_baseline ? baseline_filter(arena, &plan->baseline, findings) : findings;
}
