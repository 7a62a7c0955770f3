// --direct_dependencies, --option_dependencies and --disallow_services.
#include "compile/input_checks.h"

#include "base/map.h"
#include "model/element.h"

typedef struct ImportRule {
  const char *flag;
  AllowedImports allowed;
  StrMap names;
} ImportRule;

static ImportRule make_rule(Arena *arena, const char *flag, AllowedImports allowed) {
  ImportRule rule = {.flag = flag, .allowed = allowed};
  for (Str rest = allowed.names, name; str_split(&rest, ':', &name);)
    str_map_add(arena, &rule.names, name, flag);
  return rule;
}

static const char *fill_in(Arena *arena, Str message, Str name) {
  Buffer text = {.arena = arena};
  for (size_t at; (at = str_find(message, STR("%s"))) != STR_NOT_FOUND;) {
    buffer_append(&text, str_take(message, at));
    buffer_append(&text, name);
    message = str_drop(message, at + 2);
  }
  buffer_append(&text, message);
  return buffer_finish(&text).data;
}

static void check_import(const ImportRule *rule, const Import *import, Reporter *reporter) {
  if (!rule->allowed.names.data || str_map_get(&rule->names, import->name))
    return;

  if (rule->allowed.message.size)
    report_error(reporter, import->span, "%s",
                 fill_in(reporter->arena, rule->allowed.message, import->name));
  else
    report_error(reporter, import->span,
                 "\"%.*s\" is not listed in %s; add it there, or drop the import",
                 STR_ARG(import->name), rule->flag);
}

bool input_checks_run(const InputChecks *checks, const Schema *schema, Reporter *reporter) {
  if (!checks->forbids_services && !checks->imports.names.data &&
      !checks->option_imports.names.data)
    return true;

  Arena *arena = reporter->arena;
  ImportRule ordinary = make_rule(arena, "--direct_dependencies", checks->imports);
  ImportRule for_options = make_rule(arena, "--option_dependencies", checks->option_imports);
  size_t errors_before = reporter->error_count;

  FOR_EACH(const File *const, item, schema->files.items, schema->files.count) {
    const File *file = *item;
    if (!file->is_input)
      continue;

    Reporter *in_file = REPORTER_FOR(reporter, file->source);
    FOR_EACH(const Import, import, file->imports, file->import_count)
      check_import(import->kind == IMPORT_OPTION ? &for_options : &ordinary, import, in_file);
    if (!checks->forbids_services)
      continue;

    FOR_EACH(const Service, service, file->services, file->service_count)
      report_error(in_file, element_name_span(&service->base),
                   "--disallow_services forbids the service \"%s\"; move it to a file that is "
                   "compiled without that flag",
                   service->base.name.data);
  }
  return reporter->error_count == errors_before;
}
