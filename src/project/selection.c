// Turns roots and paths into places, and relates them.
#include "project/selection.h"

#include "compile/inputs.h"
#include "os/folder.h"

// Resolves the longest leading part that exists, and keeps the rest as written.
Str selection_place_of(Arena *arena, Str path) {
  path = path_clean(arena, path);
  for (Str head = path;;) {
    Str place = folder_resolve(arena, str_copy(arena, path_or_dot(head)).data);
    Str resolved = place.data ? path_rebase(arena, path, head, place) : (Str){0};
    if (resolved.data)
      return path_clean(arena, str_ends_with(resolved, STR("/")) ? place : resolved);

    size_t slash = str_find_last_byte(head, '/');
    if (place.data || !head.size || str_is(head, "/"))
      return path;
    head.size = slash == STR_NOT_FOUND ? 0 : MAX(slash, 1);
  }
}

Str selection_name_of(const Selection *selection, size_t root, Str place) {
  const Project *project = selection->project;
  return path_rebase(project->arena, place, selection->root_places.items[root],
                     project->compiler->tree.roots.items[root].prefix);
}

SelectedPath *selection_path_of(const Selection *selection, Str place) {
  FOR_EACH(SelectedPath, selected, selection->paths.items, selection->paths.count) {
    Str rest = path_rebase(selection->project->arena, place, selected->place, STR(""));
    if (rest.data && rest.data[0] != '.' && str_find(rest, STR("/.")) == STR_NOT_FOUND)
      return selected;
  }
  return NULL;
}

static bool exists(Str path) {
  return path.data && file_status(path.data).kind != FILE_MISSING;
}

static void add_path(Selection *selection, Str argument, Str path, bool is_gone) {
  Arena *arena = selection->project->arena;
  VECTOR_PUSH(arena, &selection->paths,
              (SelectedPath){argument, selection_place_of(arena, path), is_gone, false});
}

// An argument is a path or an import name. If it is gone, it may have been either. Returns whether
// it is there.
static bool add_argument(Selection *selection, Str argument) {
  const SourceTree *tree = &selection->project->compiler->tree;
  PathList spellings = {0};
  VECTOR_PUSH(selection->project->arena, &spellings, argument);
  FOR_EACH(const Root, root, tree->roots.items, exists(argument) ? 0 : tree->roots.count) {
    Str path = path_rebase(selection->project->arena, argument, root->prefix, root->path);
    if (path.data)
      VECTOR_PUSH(selection->project->arena, &spellings, path);
  }

  FOR_EACH(const Str, path, spellings.items, spellings.count) {
    if (exists(*path)) {
      add_path(selection, argument, *path, false);
      return true;
    }
  }
  FOR_EACH(const Str, path, spellings.items, spellings.count)
    add_path(selection, argument, *path, true);
  return false;
}

bool selection_start(Selection *selection, Project *project) {
  SourceTree *tree = &project->compiler->tree;
  *selection = (Selection){.project = project,
                           .current_folder = selection_place_of(project->arena, STR(""))};
  if (!tree->roots.count)
    tree_add_root(project->arena, tree, STR(""), STR("."));
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    VECTOR_PUSH(project->arena, &selection->root_places,
                selection_place_of(project->arena, root->path));

  PathList present = {0};
  if (!project->paths.count) {
    add_path(selection, STR("."), STR(""), false);
    VECTOR_PUSH(project->arena, &present, STR("."));
  }
  FOR_EACH(const Str, argument, project->paths.items, project->paths.count)
    if (add_argument(selection, *argument))
      VECTOR_PUSH(project->arena, &present, *argument);

  InputRules rules = {.drops_repeats = true,
                      .skips_unrooted = !project->paths.count,
                      .allows_empty_folders = true,
                      .filter = project_walk_filter(project)};
  bool added = inputs_add(project->compiler, present, rules, project->reporter);
  selection->has_files = project->compiler->inputs.count > 0;
  return added;
}

bool selection_finish(Selection *selection) {
  Project *project = selection->project;
  StrMap settled = {0};
  PathList unknown = {0};
  FOR_EACH(const SelectedPath, selected, selection->paths.items, selection->paths.count)
    if (selected->has_old_file)
      str_map_add(project->arena, &settled, selected->argument, selected);

  if (!settled.count && !selection->has_files)
    return project_add_inputs(project); // Which says why there is nothing.

  FOR_EACH(const SelectedPath, selected, selection->paths.items, selection->paths.count)
    if (selected->is_gone && !str_map_add(project->arena, &settled, selected->argument, selected))
      VECTOR_PUSH(project->arena, &unknown, selected->argument);
  return inputs_add(project->compiler, unknown, (InputRules){.drops_repeats = true},
                    project->reporter);
}
