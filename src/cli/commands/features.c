// `cproto features`: shows resolved features, and where each comes from.
#include "cli/commands/commands.h"

#include "base/suggest.h"
#include "cli/commands/language_flag.h"
#include "cli/commands/parts.h"
#include "cli/project_flags.h"
#include "migrate/explain.h"
#include "model/element.h"

typedef struct Settings {
  Str symbol;
  bool languages[LANGUAGE_COUNT];
  bool shows_all;
  ConfigChoice config;
} Settings;

static const Flag FLAGS[] = {
    {.name = "--symbol",
     .value = "NAME",
     FLAG_STORES(Settings, symbol),
     .is_single = true,
     .help = "Show only this element. Its package may be left out."},
    {.name = "--languages",
     .value = "LIST",
     .take = flag_take_languages,
     .offset = offsetof(Settings, languages),
     .help = "Show the features of these languages even if the file does not import them: any of "
             "cpp, java and go, with commas between."},
    {.name = "--all",
     FLAG_SETS(Settings, shows_all),
     .help = "Show every feature of each element, even those that only pass through it."},
    PROJECT_FLAGS(Settings, config),
};

typedef struct Search {
  Arena *arena;
  Str name;
  const Element *found;
  Suggestion suggestion;
} Search;

static void consider(void *context, const Element *element) {
  Search *s = context;
  if (element->kind == KIND_FILE || element->kind == KIND_EXTENSION_RANGE)
    return;

  Str full_name = str_from(element_full_name(s->arena, element));
  size_t package_size = element->file->package->full_name.size;
  Str short_name = str_drop(full_name, package_size + (package_size != 0));
  if (str_equal(full_name, s->name) || (!s->found && str_equal(short_name, s->name)))
    s->found = element;

  suggest_offer(&s->suggestion, full_name);
  suggest_offer(&s->suggestion, short_name);
}

static FileList inputs_of(Arena *arena, ProjectList parts) {
  FileList all = {0};
  FOR_EACH(Project *const, part, parts.items, parts.count) {
    const FileList *inputs = &(*part)->compiler->schema.inputs;
    FOR_EACH(const File *const, file, inputs->items, inputs->count)
      VECTOR_PUSH(arena, &all, *file);
  }
  return all;
}

ExitStatus command_features(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "FILE...",
      .about = "Shows the resolved features of each element, and where each comes from: the "
               "edition, the file, a parent or the element itself. For proto2 and proto3 it shows "
               "their equivalents."};
  Settings settings = {0};
  w->findings_stream = STREAM_ERRORS;
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Showing", FLAGS, &settings)))
    return w->status;
  if (!w->project.paths.count)
    return workspace_misuse(w, "name the file whose features to show");

  ProjectList parts = {0};
  w->compiler->settings.allows_unused_imports = true;
  if (!workspace_load_config(w, settings.config) || !parts_add_inputs(w, &parts))
    return w->status;
  // A file that the configuration ignores is shown all the same, unless the flag is given too.
  FOR_EACH(Project *const, part, parts.items, settings.config.ignore.count ? parts.count : 0)
    project_drop_ignored(*part);
  if (!parts_compile(w, parts))
    return w->status;

  FileList inputs = inputs_of(w->arena, parts);
  Str name = str_without(settings.symbol, STR("."));
  Search search = {.arena = w->arena, .name = name, .suggestion = {.typed = name}};
  if (settings.symbol.size) {
    FOR_EACH(const File *const, file, inputs.items, inputs.count)
      file_visit(*file, consider, &search);
    if (!search.found)
      return workspace_misuse(w, "nothing in the file is called \"%s\"%s", settings.symbol.data,
                              suggest_phrase(w->arena, &search.suggestion));
  }

  Catalog catalog = catalog_load(project_new_compiler(&w->project));
  Arena *scratch = arena_child(w->arena);
  FOR_EACH(const File *const, file, inputs.items, inputs.count) {
    if (search.found && search.found->file != *file)
      continue;
    Buffer text = {.arena = scratch};
    explain_features(&text, &(ExplainRequest){*file, search.found, &catalog, settings.languages,
                                              settings.shows_all});
    console_write(&w->console, buffer_view(&text));
    arena_reset(scratch);
  }
  return workspace_report(w);
}
