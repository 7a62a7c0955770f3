// Where and when an option may be used: its `targets` and its `feature_support`.
#include "schema/checks/checks.h"

static const char *lifetime_fault(const Lifetime *life) {
  if (life->deprecated && life->deprecated < life->introduced)
    return "has edition_deprecated before edition_introduced";
  if (!life->deprecated != !life->deprecation_warning.data)
    return "needs both edition_deprecated and deprecation_warning, or neither";
  if (!life->removed)
    return life->removal_error.data ? "has a removal_error but no edition_removed" : NULL;
  if (life->deprecated >= life->removed)
    return "needs edition_deprecated to come before edition_removed";
  if (life->removed < life->introduced)
    return "has edition_removed before edition_introduced";
  if (life->removed != life->introduced && !life->removal_error.data)
    return "needs a removal_error to go with edition_removed";
  return NULL;
}

// A value cannot be usable when its field is not.
static const char *value_lifetime_fault(const Lifetime *field, const Element *value) {
  Lifetime life = *field;
  if (!options_lifetime(value, &life))
    return NULL;
  if (life.introduced < field->introduced)
    return "is introduced before the field is";
  if (field->removed && life.removed > field->removed)
    return "is removed after the field is";
  if (field->deprecated && life.deprecated > field->deprecated)
    return "is deprecated after the field is";
  return lifetime_fault(&life);
}

void check_lifetime_declaration(Linker *l, const Element *element) {
  Lifetime life = {0};
  if (element->kind == KIND_FIELD && !as_field(element)->has_usage_rules)
    return;
  if (!options_lifetime(element, &life))
    return;
  const char *fault = lifetime_fault(&life);
  if (fault) {
    report_error(l->reporter, link_option_span(element, "feature_support"),
                 "the feature_support of \"%s\" %s", element->name.data, fault);
    return;
  }
  if (element->kind != KIND_FIELD || as_field(element)->type != TYPE_ENUM)
    return;
  const Enum *enumeration = as_field(element)->enum_type;
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    fault = value_lifetime_fault(&life, &value->base);
    if (!fault)
      continue;
    Diagnostic *error =
        report_error(l->reporter, link_option_span(element, "feature_support"),
                     "with the feature_support of field \"%s\", that of its value %s %s",
                     element->name.data, value->base.name.data, fault);
    link_note(l, error, &value->base, "the value is here");
    return;
  }
}

static const char *spell_edition(Linker *l, Edition edition) {
  const char *name = edition_name(edition);
  if (!name)
    return str_format(l->scratch, "edition number %d", (int)edition).data;
  return edition < EDITION_2023 ? name : str_format(l->scratch, "edition %s", name).data;
}

// What to do about a built-in option that is removed or deprecated. The sentences in its
// `feature_support` are there only because the descriptor's bytes need them, and are not shown.
static const struct {
  const char *option, *advice;
} BUILT_IN_ADVICE[] = {
    {"google.protobuf.FileOptions.java_multiple_files",
     "each top-level definition now gets its own Java file, unless it sets "
     "features.(pb.java).nest_in_file_class = YES"},
    {"google.protobuf.FileOptions.cc_enable_arenas", "arenas are always on, so delete it"},
    {"pb.CppFeatures.legacy_closed_enum",
     "drop it once no C++ code relies on this open enum acting as a closed one"},
    {"pb.JavaFeatures.legacy_closed_enum",
     "drop it once no Java code relies on this open enum acting as a closed one"},
    {"pb.JavaFeatures.utf8_validation",
     "set features.utf8_validation instead, which holds for every language"},
    {"pb.GoFeatures.legacy_unmarshal_json_enum",
     "drop it once no Go code calls the enum's UnmarshalJSON method"},
};

// The end of a message about `subject`, whose `feature_support` gives the text `declared`.
static const char *lifetime_advice(Linker *l, const Element *subject, Str declared) {
  if (subject->file->source->origin != ORIGIN_BUILTIN)
    return declared.size ? str_format(l->scratch, ": %.*s", STR_ARG(declared)).data : "";

  Str name = str_from(link_name(l, subject));
  for (size_t i = 0; i < COUNT_OF(BUILT_IN_ADVICE); i++)
    if (str_is(name, BUILT_IN_ADVICE[i].option))
      return str_format(l->scratch, "; %s", BUILT_IN_ADVICE[i].advice).data;
  return "";
}

// `subject` is the option's field, or the enum value that it is set to.
static void check_lifetime(OptionUse *use, const Field *option, const Element *subject) {
  Linker *l = use->linker;
  Edition edition = l->file->edition;
  Lifetime life = {0};
  if (!options_lifetime(subject, &life))
    return;
  bool is_removed = life.removed && edition >= life.removed;
  bool is_deprecated = life.deprecated && edition >= life.deprecated && l->file->is_input;
  if ((edition >= life.introduced && !is_removed && !is_deprecated) || subject == use->last_blamed)
    return;

  use->last_blamed = subject;
  Span span = link_option_span(use->element, option->base.name.data);
  const char *name = link_name(l, subject);
  if (is_removed)
    report_error(l->reporter, span, "\"%s\" cannot be set from %s on%s", name,
                 spell_edition(l, life.removed), lifetime_advice(l, subject, life.removal_error));
  else if (edition < life.introduced)
    report_error(l->reporter, span, "\"%s\" needs %s or later, and this file is %s", name,
                 spell_edition(l, life.introduced), spell_edition(l, edition));
  else
    report_warning(l->reporter, WARNING_DEPRECATED_OPTION, span,
                   "\"%s\" is deprecated from %s on%s", name, spell_edition(l, life.deprecated),
                   lifetime_advice(l, subject, life.deprecation_warning));
}

static void check_target(OptionUse *use, const Field *option) {
  Linker *l = use->linker;
  if (options_allow_target(option, use->element->kind) || &option->base == use->last_blamed)
    return;
  use->last_blamed = &option->base;
  Buffer allowed = {.arena = l->scratch};
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++)
    if (options_allow_target(option, kind))
      buffer_format(&allowed, "%s%ss", allowed.size ? ", " : "; it is only for ", KIND_NOUNS[kind]);
  report_error(l->reporter, link_option_span(use->element, option->base.name.data),
               "\"%s\" cannot be set on this %s%s", link_name(l, &option->base),
               KIND_NOUNS[use->element->kind], buffer_finish(&allowed).data);
}

void check_option_use(void *context, const Record *record, bool is_in_group) {
  OptionUse *use = context;
  const Field *option = record->field;
  if (option->has_usage_rules) {
    check_lifetime(use, option, &option->base);
    if (use->linker->file->is_input && !is_in_group)
      check_target(use, option);
  }
  const EnumValue *value = option->type == TYPE_ENUM
                               ? enum_value_numbered(option->enum_type, (int32_t)record->wire.value)
                               : NULL;
  if (value && value->base.options)
    check_lifetime(use, option, &value->base);
}
