// The file as a whole: its edition, its imports, the lite runtime, and generic services.
#include "schema/checks/checks.h"

static bool file_is_lite(const File *file) {
  return options_number(&file->base, OPTION_OPTIMIZE_FOR) == OPTIMIZE_FOR_LITE_RUNTIME;
}

static void check_edition(Linker *l) {
  const File *file = l->file;
  if (file->is_input && file->edition > EDITION_NEWEST && !l->shared->allows_unstable_edition &&
      !file_name_skips_edition_checks(file->base.name))
    report_error(l->reporter, element_name_span(&file->base),
                 "edition %s is not released; use \"%s\", or pass --experimental_editions",
                 edition_name(file->edition), edition_name(EDITION_NEWEST));
}

static void check_imported_once(Linker *l) {
  enum { FEW_IMPORTS = 16 };
  const File *file = l->file;

  StrMap seen = {0};
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    const Import *first = file->imports;
    if (file->import_count > FEW_IMPORTS)
      first = str_map_add(l->scratch, &seen, import->name, import);
    else
      while (!str_equal(first->name, import->name))
        first++;

    if (first && first != import) {
      Diagnostic *error = report_error(l->reporter, import->span,
                                       "\"%s\" is imported twice; remove one", import->name.data);
      report_note(l->reporter, error, file->source, first->span, "it is first imported here");
    }
  }
}

// Extensions can lead back to their own message, so the types that have been entered are noted.
static const EnumValue *find_redacting_value(Linker *l, const Field *extension, IntMap *entered) {
  VECTOR(const Field *) waiting = {0};
  VECTOR_PUSH(l->scratch, &waiting, extension);
  while (waiting.count) {
    const Field *field = waiting.items[--waiting.count];
    if (!field->named_type || int_map_add(l->scratch, entered, (uintptr_t)field->named_type, field))
      continue;

    if (field->type == TYPE_ENUM) {
      FOR_EACH(const EnumValue, value, field->enum_type->values, field->enum_type->value_count)
        if (options_number(&value->base, OPTION_VALUE_DEBUG_REDACT))
          return value;
    } else {
      FOR_EACH(const Field, inner, field->message_type->fields, field->message_type->field_count)
        VECTOR_PUSH(l->scratch, &waiting, inner);
    }
  }
  return NULL;
}

// Redaction happens at run time, when a file imported for options alone is not there.
static void check_option_import(Linker *l, const Import *import) {
  IntMap entered = {0};
  FOR_EACH(const Field *const, extension, import->file->all_extensions.items,
           import->file->all_extensions.count) {
    const EnumValue *value = find_redacting_value(l, *extension, &entered);
    if (!value)
      continue;

    Diagnostic *error = report_error(
        l->reporter, import->span,
        "option \"%s\" can mark fields for redaction, which is needed at run time; use a "
        "plain import",
        link_name(l, &(*extension)->base));
    link_note(l, error, &value->base, "this value has debug_redact");
    return;
  }
}

static void check_imports(Linker *l) {
  const File *file = l->file;
  bool is_lite = file->is_lite || file->base.has_bad_options;
  check_imported_once(l);

  FOR_EACH(const Import, import, file->imports, file->import_count) {
    if (!import->file)
      continue;
    if (import->kind == IMPORT_OPTION && file->is_input)
      check_option_import(l, import);
    if (import->kind != IMPORT_OPTION && !is_lite && import->file->is_lite)
      report_error(l->reporter, import->span,
                   "\"%s\" is for the lite runtime; to import it, this file too needs: option "
                   "optimize_for = LITE_RUNTIME;",
                   import->name.data);
  }
}

static void check_generic_services(Linker *l) {
  static const struct {
    uint32_t number;
    const char *name;
  } OPTIONS[] = {
      {OPTION_CC_GENERIC_SERVICES, "cc_generic_services"},
      {OPTION_JAVA_GENERIC_SERVICES, "java_generic_services"},
      {OPTION_PY_GENERIC_SERVICES, "py_generic_services"},
  };

  const Element *file = &l->file->base;
  WireReader reader = {.rest = options_retained(file)};
  for (WireField option; wire_next(&reader, &option);)
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
      if (option.number == OPTIONS[i].number && option.value)
        report_warning(
            l->reporter, WARNING_GENERIC_SERVICES, link_option_span(file, OPTIONS[i].name),
            "%s is deprecated; generate services with an RPC plugin instead", OPTIONS[i].name);
}

void check_file(Linker *l) {
  l->file->is_lite = file_is_lite(l->file);
  check_edition(l);
  check_imports(l);
  if (l->file->is_input)
    check_generic_services(l);
  if (l->file->edition >= EDITION_2023)
    check_file_features(l);
}

void check_service(Linker *l, const Service *service) {
  const Element *file = &l->file->base;
  if (l->file->is_lite && (options_number(file, OPTION_CC_GENERIC_SERVICES) ||
                           options_number(file, OPTION_JAVA_GENERIC_SERVICES)))
    report_error(l->reporter, element_name_span(&service->base),
                 "the lite runtime has no generic services; set cc_generic_services and "
                 "java_generic_services to false");
}

void check_import_use(Linker *l) {
  // After an error, an import may only seem unused.
  if (!l->file->is_input || l->shared->allows_unused_imports || l->reporter->error_count ||
      l->job->lacks_import)
    return;

  FOR_EACH(const Import, import, l->file->imports, l->file->import_count)
    if (import->file && !import->file->holes && !bitset_has(&l->visible.used, import->file->id) &&
        import->kind != IMPORT_PUBLIC && !import->file->reexports.word_count)
      report_warning(l->reporter, WARNING_UNUSED_IMPORT, import->span,
                     "nothing from \"%s\" is used; remove the import", import->name.data);
}
