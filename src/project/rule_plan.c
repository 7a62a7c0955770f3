// Defaults, and the rules of buf's that we lack.
#include "project/rule_plan.h"

#include "base/buffer.h"

WordList rule_plan_names(Arena *arena, const ConfigRules *rules, const char *default_name) {
  WordList names = rules->use;
  if (!names.count)
    VECTOR_PUSH(arena, &names, (Word){str_from(default_name), NO_SPAN});
  return names;
}

void rule_plan_refuse_buf_name(const Config *config, Word name, const char *advice,
                               Reporter *reporter) {
  if (!config->plugins.count)
    report_error(reporter, name.span,
                 "this section of a %s buf.yaml has no rule or category \"%s\"%s",
                 config->kind == CONFIG_BUF_V1 ? "v1" : "v2", name.text.data, advice);
}

void rule_plan_warn_of_unchecked(const Config *config, bool wants_protovalidate,
                                 Reporter *reporter) {
  Buffer list = {.arena = reporter->arena};
  if (wants_protovalidate)
    buffer_append_text(&list, "the rule PROTOVALIDATE");
  for (size_t i = 0; i < config->plugins.count; i++) {
    const char *lead = wants_protovalidate ? " or the rules of " : "the rules of ";
    buffer_format(&list, "%s\"%s\"", i ? ", " : lead, config->plugins.items[i].text.data);
  }

  if (list.size)
    report_warning(REPORTER_FOR(reporter, config->source), WARNING_UNSUPPORTED_SETTING, NO_SPAN,
                   "cproto does not check %s; all other rules apply", buffer_finish(&list).data);
}
