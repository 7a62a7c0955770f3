// Turns roots and paths into places, and relates them.
#include "project/selection.h"

#include "compile/inputs.h"
#include "os/folder.h"

Str coverage_place_of(Arena *arena, Str path) {
  path = path_clean(arena, path);
  for (Str head = path;;) {
    Str place = folder_resolve(arena, str_copy(arena, path_or_dot(head)).data);
    Str whole = place.data ? path_rebase(arena, path, head, place) : (Str){0};
    if (whole.data)
      return path_clean(arena, str_ends_with(whole, STR("/")) ? place : whole);
    size_t slash = str_find_last_byte(head, '/');
    if (place.data || !head.size || str_is(head, "/"))
      return path;
    head.size = slash == STR_NOT_FOUND ? 0 : MAX(slash, 1);
  }
}

Str coverage_name_of(const Coverage *coverage, size_t root, Str place) {
  const Workspace *w = coverage->w;
  return path_rebase(w->arena, place, coverage->root_places.items[root],
                     w->compiler->tree.roots.items[root].prefix);
}

Area *coverage_area_of(const Coverage *coverage, Str place) {
  FOR_EACH(Area, area, coverage->areas.items, coverage->areas.count) {
    Str rest = path_rebase(coverage->w->arena, place, area->place, STR(""));
    if (rest.data && rest.data[0] != '.' && str_find(rest, STR("/.")) == STR_NOT_FOUND)
      return area;
  }
  return NULL;
}

static bool exists(Str path) {
  return path.data && file_status(path.data).kind != FILE_MISSING;
}

static void add_area(Coverage *coverage, Str argument, Str path, bool is_gone) {
  Arena *arena = coverage->w->arena;
  VECTOR_PUSH(arena, &coverage->areas,
              (Area){argument, coverage_place_of(arena, path), is_gone, false});
}

// An argument is a path or an import name. If it is gone, it may have been either. Returns whether
// it is there.
static bool add_argument(Coverage *coverage, Str argument) {
  const SourceTree *tree = &coverage->w->compiler->tree;
  PathList spellings = {0};
  VECTOR_PUSH(coverage->w->arena, &spellings, argument);
  FOR_EACH(const Root, root, tree->roots.items, exists(argument) ? 0 : tree->roots.count) {
    Str path = path_rebase(coverage->w->arena, argument, root->prefix, root->path);
    if (path.data)
      VECTOR_PUSH(coverage->w->arena, &spellings, path);
  }
  FOR_EACH(const Str, path, spellings.items, spellings.count) {
    if (exists(*path)) {
      add_area(coverage, argument, *path, false);
      return true;
    }
  }
  FOR_EACH(const Str, path, spellings.items, spellings.count)
    add_area(coverage, argument, *path, true);
  return false;
}

bool coverage_start(Coverage *coverage, Workspace *w) {
  SourceTree *tree = &w->compiler->tree;
  *coverage = (Coverage){.w = w, .current_folder = coverage_place_of(w->arena, STR(""))};
  if (!tree->roots.count)
    tree_add_root(w->arena, tree, STR(""), STR("."));
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    VECTOR_PUSH(w->arena, &coverage->root_places, coverage_place_of(w->arena, root->path));
  PathList present = {0};
  if (!w->paths.count) {
    add_area(coverage, STR("."), STR(""), false);
    VECTOR_PUSH(w->arena, &present, STR("."));
  }
  FOR_EACH(const Str, argument, w->paths.items, w->paths.count)
    if (add_argument(coverage, *argument))
      VECTOR_PUSH(w->arena, &present, *argument);
  InputRules rules = {
      .drops_repeats = true, .skips_unrooted = !w->paths.count, .allows_empty_folders = true};
  bool added = inputs_add(w->compiler, present, rules, &w->console.reporter);
  coverage->has_files = w->compiler->inputs.count > 0;
  return added;
}

bool coverage_finish(Coverage *coverage) {
  Workspace *w = coverage->w;
  StrMap settled = {0};
  PathList unknown = {0};
  FOR_EACH(const Area, area, coverage->areas.items, coverage->areas.count)
    if (area->has_old_file)
      str_map_add(w->arena, &settled, area->argument, area);
  if (!settled.count && !coverage->has_files)
    return workspace_add_inputs(w); // Which says why there is nothing.
  FOR_EACH(const Area, area, coverage->areas.items, coverage->areas.count)
    if (area->is_gone && !str_map_add(w->arena, &settled, area->argument, area))
      VECTOR_PUSH(w->arena, &unknown, area->argument);
  return inputs_add(w->compiler, unknown, (InputRules){.drops_repeats = true},
                    &w->console.reporter);
}
