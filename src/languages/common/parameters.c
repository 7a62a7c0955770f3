// Reading a generator's parameter.
#include "languages/common/parameters.h"

#include "base/buffer.h"
#include "base/suggest.h"

typedef struct ParameterName {
  Str name;
  Parameter parameter;
  bool is_plain_switch; // It takes no value: `init_files=false` must not turn it on.
  bool has_effect;
} ParameterName;

static const ParameterName NAMES[] = {
    {STR_INIT("relative_imports"), PARAMETER_RELATIVE_IMPORTS, false, true},
    {STR_INIT("init_files"), PARAMETER_INIT_FILES, true, true},
    {STR_INIT("pyi_out"), PARAMETER_PYI_OUT, false, true},
    {STR_INIT("aggregate_metadata"), PARAMETER_AGGREGATE_METADATA, false, true},
    {STR_INIT("annotate_code"), PARAMETER_ANNOTATE_CODE, false, false},
    {STR_INIT("experimental_strip_nonfunctional_codegen"), PARAMETER_STRIP_NONFUNCTIONAL, false,
     false},
    {STR_INIT("grpc_2_0"), PARAMETER_GRPC_2_0, false, false},
};

static const ParameterName *find_name(Str name, ParameterSet accepted) {
  FOR_EACH(const ParameterName, entry, NAMES, COUNT_OF(NAMES))
    if (accepted & entry->parameter && str_equal(entry->name, name))
      return entry;
  return NULL;
}

static Suggestion nearest_name(Str name, ParameterSet accepted) {
  Suggestion suggestion = {.typed = name};
  FOR_EACH(const ParameterName, entry, NAMES, COUNT_OF(NAMES))
    if (accepted & entry->parameter)
      suggest_offer(&suggestion, entry->name);
  return suggestion;
}

ParameterSet parameters_in(Str text, ParameterSet accepted) {
  ParameterSet found = 0;
  for (Str part; str_split(&text, ',', &part);) {
    const ParameterName *entry = find_name(str_before(part, '='), accepted);
    if (entry)
      found |= entry->parameter;
  }
  return found;
}

ParameterSet parameters_misspelled_in(Str text, ParameterSet accepted) {
  ParameterSet found = 0;
  for (Str part; str_split(&text, ',', &part);) {
    Str name = str_before(part, '=');
    if (name.size && !find_name(name, accepted))
      found |= parameters_in(nearest_name(name, accepted).best, accepted);
  }
  return found;
}

static bool refuse_name(Str name, ParameterSet accepted, const char *generator,
                        Reporter *reporter) {
  Buffer advice = {.arena = reporter->arena};
  Suggestion suggestion = nearest_name(name, accepted);
  if (suggestion.best.size) {
    buffer_append_text(&advice, suggest_phrase(reporter->arena, &suggestion));
  } else {
    FOR_EACH(const ParameterName, entry, NAMES, COUNT_OF(NAMES))
      if (accepted & entry->parameter && entry->has_effect)
        buffer_format(&advice, "%s%s", advice.size ? ", " : "; it takes ", entry->name.data);
  }
  return report_failure(reporter, NO_SPAN, "--%s_out has no parameter \"%.*s\"%s", generator,
                        STR_ARG(name),
                        advice.size ? buffer_finish(&advice).data : "; it takes none");
}

static bool read_part(Parameters *parameters, Str part, ParameterSet accepted,
                      const char *generator, Reporter *reporter) {
  Arena *arena = reporter->arena;
  Str name = str_before(part, '=');
  Str value = str_without(str_drop(part, name.size), STR("="));
  if (accepted & PARAMETER_STUB_NAME && str_ends_with(name, STR(".pyi"))) {
    parameters->given |= PARAMETER_STUB_NAME;
    parameters->stub_name = name;
    return true;
  }

  const ParameterName *entry = find_name(name, accepted);
  if (!entry)
    return refuse_name(name, accepted, generator, reporter);
  bool is_truth_value = str_is(value, "true") || str_is(value, "false");
  if ((entry->is_plain_switch && value.size) ||
      (entry->parameter == PARAMETER_RELATIVE_IMPORTS && is_truth_value))
    return report_failure(reporter, NO_SPAN,
                          "--%s_out does not take \"%.*s\"; write \"%s\" alone, or leave it out",
                          generator, STR_ARG(part), entry->name.data);
  parameters->given |= entry->parameter;

  if (entry->parameter == PARAMETER_RELATIVE_IMPORTS && value.size)
    VECTOR_PUSH(arena, &parameters->generated_elsewhere, path_trim(path_clean(arena, value)));
  if (entry->parameter == PARAMETER_AGGREGATE_METADATA)
    for (Str prefix; str_split(&value, '#', &prefix);)
      VECTOR_PUSH(arena, &parameters->aggregated_packages, prefix);
  return true;
}

bool parameters_read(Parameters *parameters, Str text, ParameterSet accepted, const char *generator,
                     Reporter *reporter) {
  *parameters = (Parameters){0};
  for (Str part; str_split(&text, ',', &part);)
    if (part.size && !read_part(parameters, part, accepted, generator, reporter))
      return false;
  return true;
}
