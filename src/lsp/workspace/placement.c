// Roots come from -I and the client's settings, or else from the configuration. If neither covers
// the file, they are inferred:
//
//   1. If the file's folder ends in its package, what is above that is a root.
//   2. An import that no root has is looked for from each folder above its importer, nearest first.
//   3. Then in the whole workspace, where the match that is nearest to the importer wins.
//
// For /w/proto/shop/v1/order.proto, in package shop.v1:
//
//   package shop.v1;                          1 gives /w/proto
//   import "common/money.proto";              2 gives /w,        for /w/common/money.proto
//   import "google/api/annotations.proto";    3 gives /w/vendor, for /w/vendor/google/api/...
#include "lsp/workspace/placement.h"

#include "lsp/workspace/well_known.h"
#include "project/selection.h"

typedef struct Placer {
  Arena *arena;
  Snapshot *snapshot;
  Placement *placement;
} Placer;

// A document that is no file counts as lying in the workspace's folder.
static Str folder_of(const Session *session, const SeenFile *file) {
  return path_is_absolute(file->path) ? path_folder(file->path) : session_home(session);
}

static bool is_top_folder(Str folder) {
  return folder.size <= path_volume(folder).size;
}

static void add_root(Placer *p, Str folder) {
  Str path = is_top_folder(folder) ? str_format(p->arena, "%.*s/", STR_ARG(folder)) : folder;
  SourceTree *tree = &p->placement->tree;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    if (!root->prefix.size && str_equal(root->path, path))
      return;
  tree_add_root(p->arena, tree, STR(""), path);
}

// ---- Names ----

static Str name_under(Arena *arena, const SourceTree *tree, Str path) {
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str name = path_rebase(arena, path, root->path, root->prefix);
    if (name.size)
      return name;
  }
  return (Str){0};
}

// The file and a root may be spelled through different links.
static Str name_under_any_spelling(Arena *arena, const SourceTree *tree, Str path) {
  Str name = name_under(arena, tree, path);
  if (name.size || !tree->roots.count || !path_is_absolute(path))
    return name;

  SourceTree real = {0};
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    tree_add_root(arena, &real, root->prefix, selection_place_of(arena, root->path));
  Str real_folder = selection_place_of(arena, path_through_last_slash(path));
  return name_under(arena, &real, path_join(arena, real_folder, path_name(path)));
}

// What is above the folders that spell out the package. The data is NULL if there are no such.
static Str root_by_package(Str path, Str package) {
  if (!package.size || !path_is_absolute(path))
    return (Str){0};

  Str folder = path_folder(path);
  for (; package.size; package = str_before_last(package, '.')) {
    if (is_top_folder(folder) || !str_equal(path_name(folder), str_after_last(package, '.')))
      return (Str){0};
    folder = path_folder(folder);
  }
  return folder;
}

static Str common_folder(Str folder, Str path) {
  while (folder.size && !path_is_within(path, folder))
    folder = path_folder(folder);
  return folder;
}

Str placement_import_name(Arena *arena, Snapshot *snapshot, const Placement *placement,
                          const SeenFile *other) {
  if (other->same->well_known_name.size)
    return other->same->well_known_name;
  if (!path_is_absolute(other->path))
    return (Str){0};
  if (!placement->has_inferred_roots)
    return name_under_any_spelling(arena, &placement->tree, other->path);

  // Each of these names will be found again when it is imported.
  Str root = root_by_package(other->path, snapshot_outline(snapshot, other)->package);
  if (root.data)
    return str_drop(other->path, root.size + 1);

  Str name = name_under(arena, &placement->tree, other->path);
  if (name.size)
    return name;

  root = common_folder(folder_of(snapshot->session, placement->file), other->path);
  return is_top_folder(root) ? (Str){0} : str_drop(other->path, root.size + 1);
}

// ---- Imports ----

static SeenFile *if_there(Placer *p, Str path) {
  SeenFile *file = path.data ? snapshot_look(p->snapshot, path) : NULL;
  return file && seen_file_exists(file) ? file : NULL;
}

static SeenFile *find_under_roots(Placer *p, Str name) {
  const SourceTree *tree = &p->placement->tree;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str folder = str_is(root->path, "/") ? root->path : path_without_last_slash(root->path);
    Str path = path_rebase(p->arena, name, root->prefix, folder);
    SeenFile *file = if_there(p, path.data ? path_clean(p->arena, path) : path);
    if (file)
      return file;
  }
  return NULL;
}

static SeenFile *find_above(Placer *p, Str folder, Str name) {
  for (;; folder = path_folder(folder)) {
    SeenFile *file = if_there(p, path_absolute(p->arena, folder, name));
    if (file || is_top_folder(folder))
      return file;
  }
}

static SeenFile *find_in_workspace(Placer *p, Str importer_folder, Str name) {
  const Session *session = p->snapshot->session;
  Str ending = str_format(p->arena, "/%.*s", STR_ARG(name));
  Str best = {0};
  size_t best_nearness = 0;

  FOR_EACH(const WorkspaceFolder, folder, session->folders.items, session->folders.count) {
    PathList paths = snapshot_list(p->snapshot, folder->path);
    FOR_EACH(const Str, path, paths.items, paths.count) {
      if (!str_ends_with(*path, ending))
        continue;
      size_t nearness = common_folder(importer_folder, *path).size;
      if (!best.data || nearness > best_nearness ||
          (nearness == best_nearness && path->size < best.size)) {
        best = str_copy(p->arena, *path);
        best_nearness = nearness;
      }
    }
  }
  return if_there(p, best);
}

static SeenFile *find_import(Placer *p, const SeenFile *importer, Str name) {
  if (!import_name_is_plain(name))
    return NULL;

  SeenFile *file = find_under_roots(p, name);
  if (file)
    return file;
  if (well_known_text(name).data)
    return snapshot_well_known(p->snapshot, name);
  if (!p->placement->has_inferred_roots || path_is_absolute(name))
    return NULL;

  Str folder = folder_of(p->snapshot->session, importer);
  file = find_above(p, folder, name);
  if (!file)
    file = find_in_workspace(p, folder, name);
  if (file)
    add_root(p, str_take(file->path, file->path.size - name.size - 1));
  return file;
}

static void follow_imports(Placer *p) {
  Placement *placement = p->placement;
  StrMap names_seen = {0};
  placement->reachable.count = 1;

  for (size_t i = 0; i < placement->reachable.count; i++) {
    const SeenFile *importer = placement->reachable.items[i].file;
    const Outline *outline = snapshot_outline(p->snapshot, importer);

    FOR_EACH(const Str, name, outline->imports, outline->import_count) {
      if (str_map_add(p->arena, &names_seen, *name, name))
        continue;
      SeenFile *file = find_import(p, importer, *name);
      if (file)
        VECTOR_PUSH(p->arena, &placement->reachable, (NamedFile){*name, file});
    }
  }
}

// ---- Placing ----

static void add_configured_roots(Placer *p, Str path) {
  Placement *placement = p->placement;
  const Config *config = &placement->settings->config;
  const ConfigModule *module = config_module_of(p->arena, config, path);
  if (placement->settings->can_lint && !config_ignores(p->arena, config, path))
    placement->module = module;

  // As on the command line, given roots replace those of cproto.txtpb, and follow buf's modules.
  const SourceTree *given = &p->snapshot->session->given;
  if (config->source && (!given->roots.count || config->kind != CONFIG_OWN))
    config_add_roots(config, module, &placement->tree, &(Reporter){.arena = p->arena});
  FOR_EACH(const Root, root, given->roots.items, given->roots.count)
    tree_add_root(p->arena, &placement->tree, root->prefix, root->path);
}

static void infer_roots_and_name(Placer *p) {
  Placement *placement = p->placement;
  const SeenFile *file = placement->file;
  placement->has_inferred_roots = true;

  Str root = root_by_package(file->path, snapshot_outline(p->snapshot, file)->package);
  if (root.data)
    add_root(p, root);

  // A new root may also hold what was looked for before it, such as a copy of a well-known file.
  size_t known_count;
  do {
    known_count = placement->tree.roots.count;
    follow_imports(p);
  } while (placement->tree.roots.count > known_count);

  if (!path_is_absolute(file->path)) {
    placement->name = STR(UNTITLED_NAME);
    placement->module = NULL;
    return;
  }
  if (!name_under(p->arena, &placement->tree, file->path).size)
    add_root(p, path_folder(file->path));
  placement->name = name_under(p->arena, &placement->tree, file->path);
}

Placement *placement_find(Arena *arena, Snapshot *snapshot, SeenFile *file) {
  Placement *placement = ARENA_NEW(arena, Placement);
  Placer placer = {.arena = arena, .snapshot = snapshot, .placement = placement};
  Str folder = folder_of(snapshot->session, file);
  placement->file = file;
  placement->settings = settings_of_folder(snapshot, folder);
  VECTOR_PUSH(arena, &placement->reachable, (NamedFile){.file = file});

  if (file->well_known_name.size) {
    placement->name = file->well_known_name;
  } else {
    add_configured_roots(&placer, path_is_absolute(file->path) ? file->path : folder);
    placement->name = name_under_any_spelling(arena, &placement->tree, file->path);
  }

  if (placement->name.size)
    follow_imports(&placer);
  else
    infer_roots_and_name(&placer);
  placement->reachable.items[0].name = placement->name;
  return placement;
}

bool placement_has_same_roots(const Placement *a, const Placement *b) {
  if (a->tree.roots.count != b->tree.roots.count)
    return false;

  for (size_t i = 0; i < a->tree.roots.count; i++) {
    const Root *ours = &a->tree.roots.items[i];
    const Root *theirs = &b->tree.roots.items[i];
    if (!str_equal(ours->prefix, theirs->prefix) || !str_equal(ours->path, theirs->path))
      return false;
  }
  return true;
}

bool placement_shares_roots(Arena *scratch, const Placement *a, const Placement *b) {
  return name_under_any_spelling(scratch, &a->tree, b->file->path).size ||
         name_under_any_spelling(scratch, &b->tree, a->file->path).size;
}

bool placement_reaches(const Placement *placement, const SeenFile *file) {
  FOR_EACH(const NamedFile, each, placement->reachable.items, placement->reachable.count)
    if (each->file->same == file->same)
      return true;
  return false;
}
