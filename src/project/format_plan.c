// From the paths and the settings to the formatter's files and style.
#include "project/format_plan.h"

#include "base/sort.h"
#include "compile/walk.h"
#include "os/file.h"
#include "project/config_file.h"
#include "project/selection.h"

bool format_plan_leaves_alone(Arena *arena, const Config *config, Str path) {
  if (config_ignores(arena, config, path))
    return true;
  const ConfigModule *own = config_module_of(arena, config, path);
  if (own)
    return own->is_only_imported;

  // It is in no module, which is the configuration's doing only if it lies in a module's folder.
  FOR_EACH(const ConfigModule, module, config->modules.items, config->modules.count) {
    Word folder = module->path;
    if (config_covers(arena, config, (WordList){&folder, 1, 1}, path))
      return true;
  }
  return false;
}

FormatStyle format_plan_style(const Config *config, EditorConfigs *editor_configs, Str path,
                              Reporter *warnings) {
  FormatStyle own = {config->format.indent_width,
                     config->format.uses_tabs ? INDENT_TABS : INDENT_UNSET};
  return format_style_or(own, editorconfig_style(editor_configs, path, warnings));
}

FormatPlan format_plan_start(Project *project, ConfigChoice choice) {
  FormatPlan plan = {.project = project,
                     .seeks_configs = !choice.is_none && !choice.path.size,
                     .reads_nothing = choice.is_none,
                     .editor_configs.arena = project->arena};
  config_load(&plan.flags, (ConfigChoice){.is_none = true, .ignore = choice.ignore},
              project_new_compiler(project), project->reporter);
  return plan;
}

// ---- The settings at a place ----

typedef struct Surroundings {
  Str place;
  Str own, buf;   // The nearest file of each kind. The data is NULL if there is none.
  Str real_place; // Free of links. The data is NULL until it is needed.
} Surroundings;

static Str place_of(const FormatPlan *plan, Arena *arena, Str path) {
  return path_absolute(arena, plan->flags.current_folder, path);
}

static void look_for(Arena *arena, Str folder, Str name, Str *nearest) {
  Str place = path_absolute(arena, folder, name);
  if (file_status(place.data).kind != FILE_MISSING)
    *nearest = place;
}

static Surroundings *surroundings_of(FormatPlan *plan, Str folder) {
  Arena *arena = plan->project->arena;
  PathList unseen = {0};
  Surroundings *known;
  for (; !(known = str_map_get(&plan->folders, folder)); folder = path_folder(folder)) {
    VECTOR_PUSH(arena, &unseen, str_copy(arena, folder));
    if (folder.size <= path_volume(folder).size)
      break;
  }

  while (unseen.count) {
    Surroundings *inner = ARENA_NEW(arena, Surroundings);
    if (known)
      *inner = (Surroundings){.own = known->own, .buf = known->buf};
    inner->place = unseen.items[--unseen.count];
    look_for(arena, inner->place, OWN_CONFIG_NAME, &inner->own);
    look_for(arena, inner->place, BUF_CONFIG_NAME, &inner->buf);
    look_for(arena, inner->place, BUF_WORKSPACE_NAME, &inner->buf);
    str_map_add(arena, &plan->folders, inner->place, inner);
    known = inner;
  }
  return known;
}

static Surroundings *behind_links(FormatPlan *plan, Surroundings *folder) {
  if (!folder->real_place.data) {
    Arena *arena = plan->project->arena;
    Str path = str_format(arena, "%s/", folder->place.data);
    folder->real_place = path_without_last_slash(selection_place_of(arena, path));
  }
  return surroundings_of(plan, folder->real_place);
}

// NULL if there is no such file, or it has a fault.
static const Config *config_in(FormatPlan *plan, Str file) {
  if (!file.data)
    return NULL;

  Project *project = plan->project;
  Config *config = str_map_get(&plan->configs, file);
  if (!config) {
    config = ARENA_NEW(project->arena, Config);
    str_map_add(project->arena, &plan->configs, file, config);

    ConfigChoice choice = {.path = config_spell_place(project->arena, &plan->flags, file)};
    Compiler *spare = project_new_compiler(project);
    if (!config_load(config, choice, spare, project->reporter)) {
      config->source = NULL;
      plan->has_failed = true;
    }
    arena_release(&spare->arena);
  }
  return config->source ? config : NULL;
}

static bool is_left_alone_in(FormatPlan *plan, Arena *scratch, const Surroundings *folder,
                             Str place) {
  const Config *own = config_in(plan, folder->own);
  if (own && config_ignores(scratch, own, place))
    return true;

  const Config *buf = config_in(plan, folder->buf);
  return buf && format_plan_leaves_alone(scratch, buf, place);
}

bool format_plan_skips(FormatPlan *plan, Arena *scratch, Str path) {
  if (!plan->seeks_configs)
    return format_plan_leaves_alone(scratch, &plan->project->config, path);

  Str place = place_of(plan, scratch, path);
  Surroundings *folder = surroundings_of(plan, path_folder(place));
  if (config_ignores(scratch, &plan->flags, place) ||
      is_left_alone_in(plan, scratch, folder, place))
    return true;

  // A link is no way around the settings, unless it is what makes the file part of a module.
  const Surroundings *real = behind_links(plan, folder);
  const Config *buf = config_in(plan, folder->buf);
  if (real == folder || (buf && config_module_of(scratch, buf, place)))
    return false;
  return is_left_alone_in(plan, scratch, real,
                          path_absolute(scratch, real->place, path_name(place)));
}

FormatStyle format_plan_style_of(FormatPlan *plan, Str path) {
  if (plan->reads_nothing)
    return (FormatStyle){0};

  Project *project = plan->project;
  const Config *config = &project->config;
  if (plan->seeks_configs) {
    Surroundings *folder = surroundings_of(plan, path_folder(place_of(plan, project->arena, path)));
    const Config *nearest =
        config_in(plan, folder->own.data ? folder->own : behind_links(plan, folder)->own);
    config = nearest ? nearest : &plan->flags;
  }
  return format_plan_style(config, &plan->editor_configs, path, project->reporter);
}

// ---- The files ----

static bool is_under_a_root(const FormatPlan *plan, Arena *scratch, Str path) {
  const SourceTree *tree = &plan->project->compiler->tree;
  Str place = place_of(plan, scratch, path);
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    if (path_is_within(place, place_of(plan, scratch, root->path)))
      return true;
  return !tree->roots.count;
}

// The places of the modules and the roots. `buf` may be NULL.
static PathList wanted_places(const FormatPlan *plan, const Config *buf) {
  Arena *arena = plan->project->arena;
  PathList places = {0};
  for (size_t i = 0; buf && i < buf->modules.count; i++) {
    const ConfigModule *module = &buf->modules.items[i];
    VECTOR_PUSH(arena, &places, path_absolute(arena, buf->folder, module->path.text));
    FOR_EACH(const Word, include, module->includes.items, module->includes.count)
      VECTOR_PUSH(arena, &places, path_absolute(arena, buf->folder, include->text));
  }

  const SourceTree *tree = &plan->project->compiler->tree;
  FOR_EACH(const Root, root, tree->roots.items, plan->project->paths.count ? 0 : tree->roots.count)
    VECTOR_PUSH(arena, &places, place_of(plan, arena, root->path));
  return places;
}

// A walk finds a linked file under its real path only, which may be in no module and under no root.
// So each of those is also walked by itself.
static bool find_files(const FormatPlan *plan, Str folder, const Config *buf, PathList *files) {
  Project *project = plan->project;
  Arena *arena = project->arena;
  WalkFilter filter = project_git_filter(project);
  PathList found = {0};
  if (!walk_find_protos_except(arena, folder, filter, &found, project->reporter))
    return false;

  Str top = path_without_last_slash(selection_place_of(arena, folder));
  PathList places = wanted_places(plan, buf);
  StrMap walked = {0};
  str_map_add(arena, &walked, top, plan);
  FOR_EACH(const Str, place, places.items, places.count) {
    if (!path_is_within(*place, top) || str_map_add(arena, &walked, *place, plan) ||
        file_status(place->data).kind != FILE_FOLDER)
      continue;

    Str inner = path_join(arena, folder, path_between(arena, top, *place));
    if (!walk_find_protos_except(arena, inner, filter, &found, project->reporter))
      return false;
  }

  SORT(arena, found.items, found.count, compare_strs);
  for (size_t i = 0; i < found.count; i++)
    if (!i || !str_equal(found.items[i], found.items[i - 1]))
      VECTOR_PUSH(arena, files, found.items[i]);
  return files->count || report_failure(project->reporter, NO_SPAN,
                                        "there is no .proto file in \"%s\"", folder.data);
}

// The folder's own settings come first, so that a vendored project is left out whatever it brings.
static bool add_folder(FormatPlan *plan, Str folder, PathList *files) {
  Project *project = plan->project;
  const Config *own = &project->config;
  const Config *buf = own->kind == CONFIG_OWN ? NULL : own;
  if (plan->seeks_configs) {
    const Surroundings *real =
        behind_links(plan, surroundings_of(plan, place_of(plan, project->arena, folder)));
    own = config_in(plan, real->own);
    buf = config_in(plan, real->buf);
  }

  PathList found = {0};
  if (!find_files(plan, folder, buf, &found))
    return false;

  // A folder that holds modules stands for those alone, as it does for buf, unless roots are set.
  Arena *scratch = arena_child(project->arena);
  bool heeds_modules = buf && !(own && own->roots.count);
  bool holds_module = false;
  for (size_t i = 0; heeds_modules && i < found.count && !holds_module; i++) {
    holds_module = config_module_of(scratch, buf, found.items[i]) != NULL;
    arena_reset(scratch);
  }

  FOR_EACH(const Str, path, found.items, found.count) {
    bool is_left_out = (own && config_ignores(scratch, own, *path)) ||
                       (holds_module ? !config_module_of(scratch, buf, *path)
                                     : buf && format_plan_leaves_alone(scratch, buf, *path));
    if (!is_left_out)
      VECTOR_PUSH(project->arena, files, *path);
    arena_reset(scratch);
  }
  arena_release(scratch);
  return true;
}

static bool add_path(FormatPlan *plan, Str path, PathList *files) {
  Project *project = plan->project;
  switch (file_status(path.data).kind) {
  case FILE_REGULAR:
    VECTOR_PUSH(project->arena, files, path_clean(project->arena, path));
    return true;
  case FILE_FOLDER:
    return add_folder(plan, path, files);
  case FILE_MISSING:
    return report_failure(project->reporter, NO_SPAN, "there is no file or folder \"%s\"",
                          path.data);
  default:
    return report_failure(project->reporter, NO_SPAN,
                          "\"%s\" is not a regular file; to format a stream, give \"-\" and send "
                          "it to standard input",
                          path.data);
  }
}

bool format_plan_files(FormatPlan *plan, PathList *files) {
  Project *project = plan->project;
  PathList found = {0};
  bool is_whole = project->paths.count || add_path(plan, STR("."), &found);
  FOR_EACH(const Str, path, project->paths.items, project->paths.count)
    is_whole &= add_path(plan, *path, &found);
  if (!is_whole)
    return false;

  Arena *scratch = arena_child(project->arena);
  FOR_EACH(const Str, path, found.items, found.count) {
    bool is_wanted = project->paths.count || is_under_a_root(plan, scratch, *path);
    if (is_wanted && !format_plan_skips(plan, scratch, *path))
      VECTOR_PUSH(project->arena, files, *path);
    arena_reset(scratch);
  }
  return !plan->has_failed;
}
