// From the paths and the settings to the formatter's files and style.
#include "project/format_plan.h"

#include "compile/walk.h"
#include "os/folder.h"

bool format_plan_leaves_alone(Arena *arena, const Config *config, Str path) {
  if (config_ignores(arena, config, path))
    return true;
  if (config_module_of(arena, config, path))
    return false;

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

static bool add_path(Project *project, Str path, PathList *files) {
  switch (file_status(path.data).kind) {
  case FILE_REGULAR:
    VECTOR_PUSH(project->arena, files, path_clean(project->arena, path));
    return true;
  case FILE_FOLDER:
    return walk_find_protos(project->arena, path, files, project->reporter);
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
  if (!found.count)
    return report_failure(project->reporter, NO_SPAN, "there is no .proto file in %s",
                          project->paths.count ? "the folders given" : "the current folder");

  Arena *scratch = arena_child(project->arena);
  Str here = path_without_last_slash(folder_resolve(project->arena, "."));
  FOR_EACH(const Str, path, found.items, found.count) {
    bool is_wanted = project->paths.count || (is_under_a_root(scratch, project, here, *path) &&
                                              config_module_of(scratch, &project->config, *path));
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
