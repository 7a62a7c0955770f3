// An old file is compared if it has the import name of an input, or if it is gone from where the
// inputs were looked for. Imports that the old version lacks, such as dependencies that are not
// checked in, come from the present roots.
#include "project/old_version.h"

#include "compile/roots.h"
#include "compile/walk.h"
#include "os/file.h"
#include "project/git.h"
#include "project/selection.h"

typedef struct Opening {
  Project *project;
  Arena *arena;
  const Config *config;
  OldVersion *old;
  Selection selection;
  StrMap inputs; // The present version's, by name.
  StrMap named;  // The import names that old files have taken.
} Opening;

static void settle_inputs(Opening *o) {
  const Compiler *compiler = o->project->compiler;
  project_drop_ignored(o->project);
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    str_map_add(o->arena, &o->inputs, input->name, input);
}

static bool is_built_in(Str name) {
  return tree_load_builtin(&(Source){.name = name}) == 0;
}

// Whether the file is, or was, in a selected path under this root. One that was deleted is taken.
static bool take_if_covered(Opening *o, size_t root_index, Str name) {
  const SourceTree *tree = &o->project->compiler->tree;
  const Root *root = &tree->roots.items[root_index];
  Str place = path_rebase(o->arena, name, root->prefix, o->selection.root_places.items[root_index]);
  SelectedPath *selected = place.data ? selection_path_of(&o->selection, place) : NULL;
  uint64_t size;
  if (!selected || tree_has_own(tree, o->arena, name, &size))
    return selected && file_status(place.data).kind != FILE_MISSING;
  selected->has_old_file = true;
  const char *path = path_rebase(o->arena, name, root->prefix, root->path).data;
  if (!config_covers(o->arena, o->config, o->config->ignore, str_from(path))) {
    compiler_add_input(o->old->compiler, name, 0);
    str_map_add(o->arena, &o->old->lost_paths, name, path);
  }
  return true;
}

// The file may have been under any root from `first_root` up to `end_root`.
static void consider(Opening *o, Str name, size_t first_root, size_t end_root) {
  const Input *input = str_map_get(&o->inputs, name);
  if (input) {
    compiler_add_input(o->old->compiler, name, input->size);
    return;
  }
  if (is_built_in(name))
    return;
  for (size_t root = first_root; root < end_root; root++)
    if (take_if_covered(o, root, name))
      return;
  o->old->is_partial = true;
}

// Names the old files as the roots would, and hands over those that are not on disk.
static void consider_files(Opening *o, OldFileList files) {
  Compiler *compiler = o->old->compiler;
  bool *has_name = ARENA_ARRAY(o->arena, bool, files.count);
  for (size_t root = 0; root < o->selection.root_places.count; root++) {
    for (size_t i = 0; i < files.count; i++) {
      Str name = selection_name_of(&o->selection, root, files.items[i].place);
      if (!name.size || str_map_add(o->arena, &o->named, name, name.data))
        continue;
      if (files.items[i].text.data)
        tree_add_memory_file(&compiler->arena, &compiler->tree, name, files.items[i].text);
      if (files.items[i].role == OLD_FILE_LEFT_OUT)
        o->old->is_partial = true;
      else if (files.items[i].role == OLD_FILE_OWN && !has_name[i])
        consider(o, name, root, root + 1);
      has_name[i] = true;
    }
  }
}

// ---- A revision ----

static bool open_revision(Opening *o, Str revision) {
  Arena *scratch = arena_child(o->arena);
  OldFileList files = {0};
  if (!git_read_protos(scratch, revision, o->selection.root_places, &files, o->project->reporter))
    return false;
  settle_inputs(o);
  consider_files(o, files);
  arena_release(scratch);
  return true;
}

// ---- A descriptor set ----

static bool open_set(Opening *o, Str path) {
  Compiler *compiler = o->old->compiler;
  compiler->settings.trusts_sets = true;
  if (!roots_add_set(compiler, path, o->project->reporter))
    return false;
  if (!compiler->sets.names.count)
    return report_failure(o->project->reporter, NO_SPAN, "the descriptor set \"%s\" has no files",
                          path.data);
  settle_inputs(o);
  FOR_EACH(const Str, name, compiler->sets.names.items, compiler->sets.names.count)
    consider(o, *name, 0, o->selection.root_places.count);
  return true;
}

// ---- A folder ----

static bool is_under_root(const Opening *o, Str place) {
  for (size_t root = 0; root < o->selection.root_places.count; root++)
    if (selection_name_of(&o->selection, root, place).data)
      return true;
  return false;
}

// How well `folder` passes for an old copy of `original`: first by the files that both have, then
// by those that the call would cover.
static size_t likeness(const Opening *o, Str folder, PathList paths, Str original) {
  enum { MOST_SAMPLES = 128 };
  size_t score = 0;
  for (size_t i = 0; i < paths.count; i += paths.count / MOST_SAMPLES + 1) {
    Str place = path_rebase(o->arena, paths.items[i], folder, original);
    if (!place.data || !is_under_root(o, place))
      continue;
    score += file_status(place.data).kind == FILE_REGULAR ? MOST_SAMPLES + 1 : 0;
    score += selection_path_of(&o->selection, place) != NULL;
  }
  return score;
}

// The folder may be a copy of the current one, of the only path given, of a root, or of a folder
// above a root.
static Str find_original(const Opening *o, Str folder, PathList paths) {
  const Selection *selection = &o->selection;
  PathList candidates = {0};
  VECTOR_PUSH(o->arena, &candidates, selection->current_folder);
  FOR_EACH(const Str, root, selection->root_places.items, selection->root_places.count)
    for (Str place = *root; place.size && place.size != STR_NOT_FOUND;
         place.size = str_find_last_byte(place, '/'))
      VECTOR_PUSH(o->arena, &candidates, place);
  if (selection->paths.count == 1)
    VECTOR_PUSH(o->arena, &candidates, selection->paths.items->place);

  StrMap tried = {0};
  Str best = selection->current_folder;
  size_t best_score = 0;
  FOR_EACH(const Str, place, candidates.items, candidates.count) {
    size_t score =
        str_map_add(o->arena, &tried, *place, place) ? 0 : likeness(o, folder, paths, *place);
    if (score > best_score) {
      best = *place;
      best_score = score;
    }
  }
  return best;
}

// An old copy that is kept inside a root is no part of the present version.
static void drop_inputs_under(Opening *o, Str place) {
  Compiler *compiler = o->project->compiler;
  for (size_t root = 0; root < o->selection.root_places.count; root++) {
    Str prefix = selection_name_of(&o->selection, root, place);
    if (!prefix.size)
      continue;
    size_t kept = 0;
    FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
      if (!path_rebase(o->arena, input->name, prefix, STR("")).data)
        compiler->inputs.items[kept++] = *input;
    compiler->inputs.count = kept;
  }
}

static void add_old_roots(Opening *o, Str folder, Str original) {
  Compiler *compiler = o->old->compiler;
  for (size_t i = 0; i < o->selection.root_places.count; i++) {
    Str path = path_rebase(o->arena, o->selection.root_places.items[i], original, folder);
    Str prefix = selection_name_of(&o->selection, i, original);
    if (path.data)
      tree_add_root(&compiler->arena, &compiler->tree,
                    o->project->compiler->tree.roots.items[i].prefix, path);
    else if (prefix.data)
      tree_add_root(&compiler->arena, &compiler->tree, prefix, folder);
  }
}

static bool open_folder(Opening *o, Str given) {
  Reporter *reporter = o->project->reporter;
  Str folder = path_clean(o->arena, given);
  if (folder.size > 1 && str_ends_with(folder, STR("/")))
    folder = str_copy(o->arena, str_take(folder, folder.size - 1));
  PathList paths = {0};
  if (!walk_find_protos(o->arena, folder, &paths, reporter))
    return false;
  if (!paths.count)
    return report_failure(reporter, NO_SPAN, "there is no .proto file in the old version, \"%s\"",
                          given.data);
  Str original = find_original(o, folder, paths);
  Str place = selection_place_of(o->arena, folder);
  if (str_equal(original, place))
    report_warning(reporter, WARNING_NOTHING_COMPARED, NO_SPAN,
                   "\"%s\" holds the inputs themselves; give --against an older copy", given.data);
  else if (!path_rebase(o->arena, original, place, STR("")).data)
    drop_inputs_under(o, place);
  settle_inputs(o);
  add_old_roots(o, folder, original);
  OldFileList files = {0};
  FOR_EACH(const Str, path, paths.items, paths.count)
    VECTOR_PUSH(o->arena, &files,
                (OldFile){.place = path_rebase(o->arena, *path, folder, original)});
  consider_files(o, files);
  return true;
}

// ---- Any of them ----

static bool open_any(Opening *o, Str against) {
  if (str_starts_with(against, STR("git:")))
    return open_revision(o, str_drop(against, STR("git:").size));
  FileKind kind = file_status(against.data).kind;
  if (kind == FILE_FOLDER)
    return open_folder(o, against);
  if (kind != FILE_MISSING && !str_ends_with(against, STR(".proto")))
    return open_set(o, against);
  return report_failure(o->project->reporter, NO_SPAN,
                        "%s \"%s\"; --against takes a folder, a descriptor set or git:REVISION",
                        kind == FILE_MISSING ? "cannot find" : "cannot compare with the lone file",
                        against.data);
}

bool old_version_open(Project *project, Str against, OldVersion *old) {
  *old = (OldVersion){.against = against, .compiler = project_new_compiler(project)};
  Opening o = {.project = project, .arena = project->arena, .config = &project->config, .old = old};
  Compiler *compiler = old->compiler;
  compiler->settings = (CompileSettings){
      .ignores_declarations = true, .allows_unused_imports = true, .renders_diagnostics = true};
  if (!selection_start(&o.selection, project) || !open_any(&o, against) ||
      !selection_finish(&o.selection))
    return false;
  FOR_EACH(const Root, root, project->compiler->tree.roots.items,
           project->compiler->tree.roots.count)
    tree_add_root(&compiler->arena, &compiler->tree, root->prefix, root->path);
  return true;
}

// A file that is not on disk must not be mistaken for the present one of its name.
static void label_source(Arena *arena, const OldVersion *old, Source *source) {
  if (source && source->path == source->name.data &&
      (source->origin == ORIGIN_MEMORY || source->origin == ORIGIN_DESCRIPTOR))
    source->path = str_format(arena, "%s:%s", old->against.data, source->name.data).data;
}

static void report_errors(Project *project, const OldVersion *old) {
  const DiagnosticList *list = &old->compiler->reporter.list;
  report_error(project->reporter, NO_SPAN, "the old version, \"%s\", does not compile%s",
               old->against.data,
               old->compiler->settings.trusts_sets
                   ? "; if its imports have changed, write it with --include_imports"
                   : "");
  FOR_EACH(Diagnostic *const, item, list->items, list->count)
    for (Diagnostic *part = *item; part; part = part->note)
      label_source(project->arena, old, part->source);
}

bool old_version_compile(Project *project, OldVersion *old) {
  if (!compiler_run(old->compiler, 0)) {
    report_errors(project, old);
    return false;
  }
  const FileList *inputs = &old->compiler->schema.inputs;
  FOR_EACH(const File *const, file, inputs->items, old->lost_paths.count ? inputs->count : 0) {
    const char *path = str_map_get(&old->lost_paths, (*file)->base.name);
    if (path && (*file)->source->origin != ORIGIN_DISK)
      (*file)->source->path = path;
  }
  return true;
}
