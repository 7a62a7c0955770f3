// Each module's settings become a policy, and with its two versions a BreakingJob.
#include "project/breaking_plan.h"

#include "base/suggest.h"
#include "project/rule_plan.h"

struct ModulePolicy {
  const ConfigRules *settings;
  BreakDialect dialect;
  BreakRuleSet rules;
  BreakRuleSet *overridden; // For each of the overrides.
  bool ignores_unstable_packages;
};

// ---- Names ----

static bool refuse_name(Reporter *reporter, Word name, const char *suggestion) {
  return report_failure(reporter, name.span, "no breaking rule is called \"%.*s\"%s",
                        STR_ARG(name.text),
                        *suggestion ? suggestion : "; see \"cproto breaking --list-rules\"");
}

bool breaking_plan_add_rules(Reporter *reporter, Word name, BreakRuleSet *rules) {
  return rule_set_add_named(rules, DIALECT_CPROTO, name.text) ||
         refuse_name(reporter, name, rule_set_suggest(reporter->arena, DIALECT_CPROTO, name.text));
}

bool breaking_plan_add_waiver(Reporter *reporter, ConfigWaiver waiver, WaiverList *waivers) {
  const BreakRule *rule = break_rule_named(waiver.rule.text);
  if (rule) {
    VECTOR_PUSH(reporter->arena, waivers,
                (Waiver){.rule = rule,
                         .symbol = str_without(waiver.symbol.text, STR(".")),
                         .source = reporter->source,
                         .span = waiver.symbol.span});
    return true;
  }

  Suggestion suggestion = {.typed = waiver.rule.text};
  FOR_EACH(const BreakRule, each, BREAK_RULES, BREAK_RULE_COUNT)
    suggest_offer(&suggestion, str_from(each->name));
  return refuse_name(reporter, waiver.rule, suggest_phrase(reporter->arena, &suggestion));
}

static BreakDialect dialect_of(const Config *config) {
  static const BreakDialect DIALECTS[] = {[CONFIG_OWN] = DIALECT_CPROTO,
                                          [CONFIG_BUF_V1] = DIALECT_BUF_V1,
                                          [CONFIG_BUF_V2] = DIALECT_BUF_V2};
  return DIALECTS[config->kind];
}

static void add_named(const Config *config, WordList names, BreakRuleSet *rules,
                      Reporter *reporter) {
  BreakDialect dialect = dialect_of(config);
  FOR_EACH(const Word, name, names.items, names.count) {
    if (dialect == DIALECT_CPROTO)
      breaking_plan_add_rules(reporter, *name, rules);
    else if (!rule_set_add_named(rules, dialect, name->text))
      rule_plan_refuse_buf_name(config, *name,
                                rule_set_suggest(reporter->arena, dialect, name->text), reporter);
  }
}

// ---- Policies ----

static BreakRuleSet configured_rules(const Config *config, const ConfigBreaking *settings,
                                     Reporter *reporter) {
  static const BreakLevel LEVELS[] = {[CONFIG_WIRE] = BREAKS_WIRE,
                                      [CONFIG_JSON] = BREAKS_JSON,
                                      [CONFIG_SOURCE] = BREAKS_SOURCE,
                                      [CONFIG_FILE] = BREAKS_FILE};
  BreakRuleSet rules = {0};
  if (settings->rules.has_no_builtins)
    return rules;

  WordList names = settings->rules.use;
  if (settings->level)
    rules = rule_set_of_level(LEVELS[settings->level]);
  else
    names = rule_plan_names(reporter->arena, &settings->rules,
                            config->kind == CONFIG_OWN ? "json" : "FILE");
  add_named(config, names, &rules, reporter);
  return rules;
}

static BreakRuleSet rules_of_flags(const BreakingChoices *choices) {
  BreakRuleSet rules = choices->has_level ? rule_set_of_level(choices->level) : (BreakRuleSet){0};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    if (rule_set_has(&choices->rules, rule))
      rule_set_add(&rules, rule);
  return rules;
}

static ModulePolicy make_policy(const BreakingPlan *plan, const ConfigBreaking *settings,
                                const BreakingChoices *choices, Reporter *reporter) {
  const Config *config = plan->config;
  ModulePolicy policy = {.settings = &settings->rules,
                         .dialect = dialect_of(config),
                         .rules = configured_rules(config, settings, reporter),
                         .ignores_unstable_packages = settings->ignores_unstable_packages ||
                                                      choices->ignores_unstable_packages};
  if (choices->has_level || choices->has_rules) {
    policy.rules = rules_of_flags(choices);
    policy.dialect = DIALECT_CPROTO;
  }
  if (plan->options.count)
    rule_set_add(&policy.rules, break_rule_named(STR("OPTION_SAME_VALUE")));

  BreakRuleSet except = {0};
  add_named(config, settings->rules.except, &except, reporter);
  rule_set_subtract(&policy.rules,
                    choices->has_rules || choices->has_except ? &choices->except : &except);

  size_t count = settings->rules.overrides.count;
  policy.overridden = ARENA_ARRAY(reporter->arena, BreakRuleSet, count);
  for (size_t i = 0; i < count; i++)
    add_named(config, settings->rules.overrides.items[i].rules, &policy.overridden[i], reporter);
  return policy;
}

static bool has_any_rule(const BreakRuleSet *rules) {
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    if (rule_set_has(rules, rule))
      return true;
  return false;
}

bool breaking_plan_make(BreakingPlan *plan, const Config *config, const BreakingChoices *choices,
                        Reporter *reporter) {
  Arena *arena = reporter->arena;
  size_t errors_before = reporter->error_count;
  *plan = (BreakingPlan){.config = config,
                         .policies = ARENA_ARRAY(arena, ModulePolicy, config->modules.count),
                         .options = choices->options,
                         .waivers = choices->waivers};

  // Only cproto.txtpb has these two, and it has one module.
  const ConfigBreaking *first = &config->modules.items->breaking;
  FOR_EACH(const Word, option, first->options.items, first->options.count)
    VECTOR_PUSH(arena, &plan->options, *option);
  FOR_EACH(const ConfigWaiver, waiver, first->waivers.items, first->waivers.count)
    breaking_plan_add_waiver(REPORTER_FOR(reporter, config->source), *waiver, &plan->waivers);

  for (size_t i = 0; i < config->modules.count && reporter->error_count == errors_before; i++) {
    const ConfigModule *module = &config->modules.items[i];
    plan->policies[i] =
        make_policy(plan, &module->breaking, choices, REPORTER_FOR(reporter, module->source));
  }
  if (reporter->error_count > errors_before)
    return false;

  return config->kind != CONFIG_OWN || has_any_rule(&plan->policies->rules) ||
         report_failure(reporter, NO_SPAN, "every rule is left out, so there is nothing to check");
}

// ---- Comparing ----

typedef struct Comparing {
  const Project *part;
  const OldVersion *old;
  const ModulePolicy *policy;
  Arena *scratch;
} Comparing;

static bool is_exempt(void *context, const BreakRule *rule, const File *file, bool is_old) {
  const Comparing *c = context;
  const Config *config = &c->part->config;
  const ConfigRules *settings = c->policy->settings;
  if (!settings->ignore.count && !settings->overrides.count)
    return false;

  arena_reset(c->scratch);
  Str path = is_old ? old_version_present_path(c->scratch, c->part, c->old, file->base.name)
                    : str_from(file->source->path);
  for (size_t i = 0; i < settings->overrides.count; i++)
    if (rule_set_has(&c->policy->overridden[i], rule) &&
        config_covers(c->scratch, config, settings->overrides.items[i].ignore, path))
      return true;
  return config_covers(c->scratch, config, settings->ignore, path);
}

bool breaking_plan_run(BreakingPlan *plan, const Project *part, const OldVersion *old,
                       Reporter *findings) {
  Arena *arena = part->arena;
  const ModulePolicy *policy = &plan->policies[part->module - plan->config->modules.items];
  Str *options = ARENA_ARRAY(arena, Str, plan->options.count);
  for (size_t i = 0; i < plan->options.count; i++)
    options[i] = plan->options.items[i].text;

  Comparing comparing = {part, old, policy, arena_child(arena)};
  BreakingJob job = {.before = &old->compiler->schema,
                     .after = &part->compiler->schema,
                     .is_partial = old->is_partial,
                     .rules = &policy->rules,
                     .dialect = policy->dialect,
                     .options = options,
                     .option_count = plan->options.count,
                     .ignores_unstable_packages = policy->ignores_unstable_packages,
                     .is_exempt = is_exempt,
                     .exempt_context = &comparing,
                     .waivers = plan->waivers.items,
                     .waiver_count = plan->waivers.count};
  Reporter found = {.arena = arena};
  bool has_common = breaking_compare(&job, &found);

  FOR_EACH(Diagnostic *const, finding, found.list.items, found.list.count)
    if (!str_map_get(&old->lenders, (*finding)->source->name))
      report_adopt(findings, *finding);

  job.is_exempt = NULL;
  job.exempt_context = NULL;
  VECTOR_PUSH(arena, &plan->jobs, job);
  return has_common;
}

// ---- Afterwards ----

static bool any_job_knows_option(const BreakingPlan *plan, Word name, Arena *arena) {
  FOR_EACH(const BreakingJob, job, plan->jobs.items, plan->jobs.count) {
    Reporter complaints = {.arena = arena};
    breaking_check_option(job, name, &complaints);
    if (!complaints.list.count)
      return true;
  }
  return !plan->jobs.count;
}

bool breaking_plan_check_options(const BreakingPlan *plan, Reporter *reporter) {
  bool are_known = true;
  FOR_EACH(const Word, name, plan->options.items, plan->options.count) {
    Source *source = name->span.start == NO_OFFSET ? NULL : plan->config->source;
    if (!any_job_knows_option(plan, *name, reporter->arena))
      are_known &= breaking_check_option(plan->jobs.items, *name, REPORTER_FOR(reporter, source));
  }
  return are_known;
}

void breaking_plan_warn_of_stale_waivers(const BreakingPlan *plan, Reporter *findings) {
  FOR_EACH(const Waiver, waiver, plan->waivers.items, plan->waivers.count) {
    bool is_stale = false;
    FOR_EACH(BreakingJob, job, plan->jobs.items, plan->jobs.count) {
      // Modules that were not compared may still need it.
      BreakingJob seen = *job;
      seen.is_partial |= plan->jobs.count < plan->config->modules.count;
      is_stale |= breaking_waiver_is_stale(&seen, waiver);
    }

    if (is_stale)
      report_warning(REPORTER_FOR(findings, waiver->source), WARNING_STALE_WAIVER, waiver->span,
                     "the waiver of %s for \"%.*s\" excuses nothing; remove it", waiver->rule->name,
                     STR_ARG(waiver->symbol));
  }
}
