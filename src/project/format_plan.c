// From the paths and the settings to the formatter's files and style.
#include "project/format_plan.h"

#include "compile/walk.h"
#include "os/folder.h"
#include "project/config_file.h"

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

static bool is_under_a_root(Arena *scratch, const Project *project, Str here, Str path) {
  const SourceTree *tree = &project->compiler->tree;
  Str place = path_absolute(scratch, here, path);
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    if (path_is_within(place, path_absolute(scratch, here, root->path)))
      return true;
  return !tree->roots.count;
}

// As in `buf format proto`, a folder may bring a buf.yaml that the current folder does not have.
static bool load_folder_config(Project *project, Str folder, Config *config) {
  if (!project->has_sought_config || project->config.source)
    return true;
  Str place = path_without_last_slash(folder_resolve(project->arena, folder.data));
  ConfigChoice choice = {.path = config_file_of_buf_above(project->arena, place)};
  return !choice.path.data ||
         config_load(config, choice, project_new_compiler(project), project->reporter);
}

static bool add_folder(Project *project, Str folder, PathList *files) {
  PathList found = {0};
  Config own = {0};
  if (!load_folder_config(project, folder, &own) ||
      !walk_find_protos_except(project->arena, folder, project_git_filter(project), &found,
                               project->reporter))
    return false;
  if (!found.count)
    return report_failure(project->reporter, NO_SPAN, "there is no .proto file in \"%s\"",
                          folder.data);

  // A folder that holds modules stands for those alone, as it does for buf.
  const Config *config = own.source ? &own : &project->config;
  Arena *scratch = arena_child(project->arena);
  bool holds_module = false;
  for (size_t i = 0; i < found.count && !holds_module; i++) {
    holds_module = config_module_of(scratch, config, found.items[i]) != NULL;
    arena_reset(scratch);
  }

  FOR_EACH(const Str, path, found.items, found.count) {
    if (holds_module ? config_module_of(scratch, config, *path) != NULL
                     : !format_plan_leaves_alone(scratch, config, *path))
      VECTOR_PUSH(project->arena, files, *path);
    arena_reset(scratch);
  }
  return true;
}

static bool add_path(Project *project, Str path, PathList *files) {
  switch (file_status(path.data).kind) {
  case FILE_REGULAR:
    VECTOR_PUSH(project->arena, files, path_clean(project->arena, path));
    return true;
  case FILE_FOLDER:
    return add_folder(project, path, files);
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

bool format_plan_files(Project *project, PathList *files) {
  PathList found = {0};
  bool is_whole = project->paths.count || add_path(project, STR("."), &found);
  FOR_EACH(const Str, path, project->paths.items, project->paths.count)
    is_whole &= add_path(project, *path, &found);
  if (!is_whole)
    return false;

  Arena *scratch = arena_child(project->arena);
  Str here = path_without_last_slash(folder_resolve(project->arena, "."));
  FOR_EACH(const Str, path, found.items, found.count) {
    bool is_wanted = project->paths.count || is_under_a_root(scratch, project, here, *path);
    if (is_wanted && !format_plan_leaves_alone(scratch, &project->config, *path))
      VECTOR_PUSH(project->arena, files, *path);
    arena_reset(scratch);
  }
  return true;
}

FormatStyle format_plan_style(const Config *config, EditorConfigs *editor_configs, Str path,
                              Reporter *warnings) {
  FormatStyle own = {config->format.indent_width,
                     config->format.uses_tabs ? INDENT_TABS : INDENT_UNSET};
  return format_style_or(own, editorconfig_style(editor_configs, path, warnings));
}
