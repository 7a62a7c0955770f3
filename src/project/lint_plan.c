// Each module's settings become a LintJob. The baseline is one for the whole project.
#include "project/lint_plan.h"

#include "project/rule_plan.h"

#include <errno.h>

// What a job needs to tell which rules are off in a file.
typedef struct Exemptions {
  const Config *config;
  const ConfigRules *settings;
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

static LintRuleSet rules_named(const Config *config, WordList names, Reporter *reporter) {
  bool is_v1 = config->kind == CONFIG_BUF_V1;
  LintRuleSet rules = 0;
  FOR_EACH(const Word, name, names.items, names.count) {
    if (config->kind == CONFIG_OWN)
      lint_plan_add_rules(reporter, *name, &rules);
    else if (!lint_add_buf_rules(&rules, name->text, is_v1))
      rule_plan_refuse_buf_name(
          config, *name, lint_suggest_buf_name(reporter->arena, name->text, is_v1), reporter);
  }
  return rules;
}

static bool names_protovalidate(WordList names) {
  FOR_EACH(const Word, name, names.items, names.count)
    if (str_is(name->text, "PROTOVALIDATE") || str_is(name->text, "STANDARD") ||
        str_is(name->text, "DEFAULT"))
      return true;
  return false;
}

static LintRuleSet exempt_rules(const void *context, Arena *scratch, const File *file) {
  const Exemptions *exemptions = context;
  const ConfigRules *settings = exemptions->settings;
  Str path = str_from(file->source->path);
  if (config_covers(scratch, exemptions->config, settings->ignore, path))
    return EVERY_LINT_RULE;

  LintRuleSet rules = 0;
  for (size_t i = 0; i < settings->overrides.count; i++)
    if (config_covers(scratch, exemptions->config, settings->overrides.items[i].ignore, path))
      rules |= exemptions->overridden[i];
  return rules;
}

static void apply_overrides(LintJob *job, const Config *config, const ConfigRules *settings,
                            Reporter *reporter) {
  Exemptions *exemptions = ARENA_NEW(reporter->arena, Exemptions);
  *exemptions = (Exemptions){config, settings,
                             ARENA_ARRAY(reporter->arena, LintRuleSet, settings->overrides.count)};
  job->exemptions = exempt_rules;
  job->context = exemptions;

  for (size_t i = 0; i < settings->overrides.count; i++) {
    const ConfigOverride *override = &settings->overrides.items[i];
    LintRuleSet rules = rules_named(config, override->rules, reporter);
    exemptions->overridden[i] = rules;
    if (override->severity == CONFIG_WARNING)
      job->warnings |= rules;
    else if (override->severity == CONFIG_ERROR)
      job->warnings &= ~rules;
  }
}

static LintOptions join_options(LintOptions configured, const LintOptions *given) {
  if (given->zero_value_suffix.size)
    configured.zero_value_suffix = given->zero_value_suffix;
  if (given->service_suffix.size)
    configured.service_suffix = given->service_suffix;
  if (given->ignore_comments)
    configured.ignore_comments = given->ignore_comments;

  configured.allows_same_request_response |= given->allows_same_request_response;
  configured.allows_empty_requests |= given->allows_empty_requests;
  configured.allows_empty_responses |= given->allows_empty_responses;
  return configured;
}

static LintRuleSet choose_rules(LintPlan *plan, const ConfigModule *module,
                                const LintChoices *choices, Reporter *reporter) {
  const Config *config = plan->config;
  const ConfigRules *settings = &module->lint.rules;
  WordList use = {0};
  if (!settings->has_no_builtins)
    use =
        rule_plan_names(reporter->arena, settings,
                        config->kind == CONFIG_OWN ? PRESET_NAMES[PRESET_RECOMMENDED] : "STANDARD");
  LintRuleSet rules = rules_named(config, use, reporter);
  LintRuleSet except = rules_named(config, settings->except, reporter);
  if (choices->rules)
    return choices->rules & ~choices->except;

  if (!module->is_only_imported && names_protovalidate(use) &&
      !names_protovalidate(settings->except))
    plan->wants_protovalidate = true;
  return rules & ~(choices->except ? choices->except : except);
}

static LintJob make_job(LintPlan *plan, const ConfigModule *module, const LintChoices *choices,
                        Reporter *reporter) {
  LintJob job = {.rules = choose_rules(plan, module, choices, reporter),
                 .warnings = lint_default_warnings(),
                 .options = join_options(module->lint.options, &choices->options),
                 .jobs = choices->jobs};
  apply_overrides(&job, plan->config, &module->lint.rules, reporter);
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
    plan->jobs[i] = make_job(plan, module, choices, REPORTER_FOR(reporter, module->source));
    checked |= plan->jobs[i].rules;
  }
  // With buf, plugins may have been meant to do all the checking.
  if (!checked && config->kind == CONFIG_OWN && reporter->error_count == errors_before)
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
  LintFindings findings = lint_run(arena, schema, lint_plan_job(plan, module));
  return plan->applies_baseline ? baseline_filter(arena, &plan->baseline, findings) : findings;
}
