// Decides which files of the old version to compare, and where their imports come from.
//
// Each old file gets the place and the import name that it would have in the present version. It is
// compared if an input has that name, or if it is gone from where the inputs were looked for:
//
//   cproto breaking -I proto --against=git:main proto/shop
//
//   shop/order.proto   is an input           compared
//   shop/cart.proto    has been deleted      compared, with nothing
//   bank/money.proto   is outside the path   only imported, but see old_moves.c
//
// Imports that the old version lacks, such as dependencies that are not checked in, come from the
// present roots.
#include "project/old_version.h"

#include "compile/roots.h"
#include "os/file.h"
#include "project/git.h"
#include "project/old_folder.h"
#include "project/old_moves.h"
#include "project/old_roots.h"

typedef struct Opening {
  Project *project;
  Arena *arena;
  const Config *config;
  OldSource *source;
  OldVersion *old;
  Selection *selection;
  StrMap inputs; // The present version's, by name.
  StrMap named;  // The import names that old files have taken.
} Opening;

static void settle_inputs(Opening *o) {
  const Compiler *compiler = o->project->compiler;
  project_drop_ignored(o->project);
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    str_map_add(o->arena, &o->inputs, input->name, input);
}

static bool exists(Str path) {
  return path.data && file_status(path.data).kind != FILE_MISSING;
}

static bool is_built_in(Str name) {
  return tree_load_builtin(&(Source){.name = name}) == 0;
}

static Str path_under(const Opening *o, size_t root_index, Str name) {
  const Root *root = &o->project->compiler->tree.roots.items[root_index];
  return path_rebase(o->arena, name, root->prefix, root->path);
}

// A module's own root comes first. The others only serve its imports.
static size_t own_root_count(const Opening *o) {
  return o->config->kind == CONFIG_OWN ? o->selection->root_places.count : 1;
}

// A file that has gone to another module is lost to this one.
static bool is_gone(const Opening *o, size_t root, Str name) {
  uint64_t size;
  if (o->config->kind != CONFIG_OWN)
    return !exists(path_under(o, root, name));
  return !tree_has_own(&o->project->compiler->tree, o->arena, name, &size);
}

// Whether the file is, or was, in a selected path under this root. One that was deleted is taken.
static bool take_if_covered(Opening *o, size_t root_index, Str name) {
  const Root *root = &o->project->compiler->tree.roots.items[root_index];
  Str place =
      path_rebase(o->arena, name, root->prefix, o->selection->root_places.items[root_index]);
  SelectedPath *selected = place.data ? selection_path_of(o->selection, place) : NULL;
  if (!selected)
    return false;
  if (!is_gone(o, root_index, name))
    return exists(place);

  selected->has_old_file = true;
  Str path = path_under(o, root_index, name);
  if (!config_ignores(o->arena, o->config, path)) {
    compiler_add_input(o->old->compiler, name, 0);
    str_map_add(o->arena, &o->old->lost_paths, name, path.data);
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

  Str path = path_under(o, first_root, name);
  if (is_built_in(name) || first_root >= own_root_count(o) ||
      !config_module_holds(o->arena, o->config, o->project->module, path))
    return;
  for (size_t root = first_root; root < end_root; root++)
    if (take_if_covered(o, root, name))
      return;

  o->old->is_partial = true;
  if (!path.data || !config_ignores(o->arena, o->config, path))
    VECTOR_PUSH(o->arena, &o->old->outside, (OutsideFile){name, first_root});
}

// Names the old files as the roots would, and hands over those that are not on disk.
static void consider_files(Opening *o, OldFileList files) {
  Compiler *compiler = o->old->compiler;
  bool *has_name = ARENA_ARRAY(o->arena, bool, files.count);
  for (size_t root = 0; root < o->selection->root_places.count; root++) {
    for (size_t i = 0; i < files.count; i++) {
      const OldFile *file = &files.items[i];
      Str name = selection_name_of(o->selection, root, file->place);
      if (!name.size || str_map_add(o->arena, &o->named, name, name.data))
        continue;

      const Str *text = str_map_get(&o->source->revision_texts.memory_files, file->place);
      if (text)
        str_map_add(o->arena, &compiler->tree.memory_files, name, text);
      if (file->role == OLD_FILE_LEFT_OUT)
        o->old->is_partial = true;
      else if (file->role == OLD_FILE_OWN && !has_name[i])
        consider(o, name, root, root + 1);
      has_name[i] = true;
    }
  }
}

// If the module has moved up, gives its old files their present places, and returns its old one.
// What lay beside it was no part of it, and is dropped.
static Str lift_module(Opening *o, OldFileList *files, OldStore store) {
  Str before = old_roots_find_below(o->selection, 0, *files, store);
  if (!before.data)
    return before;

  // One file's new place may be another's old one, so the texts go into a new map.
  StrMap *old_texts = &o->source->revision_texts.memory_files;
  StrMap texts = {0};
  size_t kept = 0;
  FOR_EACH(OldFile, file, files->items, files->count) {
    Str *text = str_map_get(old_texts, file->place);
    if (old_roots_is_nearest(o->selection, 0, file->place))
      file->place = path_rebase(o->arena, file->place, before, o->selection->root_places.items[0]);
    if (!file->place.data)
      continue;

    files->items[kept++] = *file;
    if (text)
      str_map_add(o->arena, &texts, file->place, text);
  }

  files->count = kept;
  *old_texts = texts;
  return before;
}

// ---- A revision ----

static void keep_file(Opening *o, OldFile file) {
  OldSource *source = o->source;
  if (file.text.data)
    tree_add_memory_file(o->arena, &source->revision_texts, file.place, file.text);
  VECTOR_PUSH(o->arena, &source->revision_files,
              (OldFile){.place = str_copy(o->arena, file.place), .role = file.role});
}

// All modules have the same roots, if in another order, so git is asked only once.
static bool read_roots(Opening *o, Str revision, Arena *scratch) {
  OldFileList files = {0};
  if (!git_read_protos(scratch, revision, o->selection->root_places, &files, o->project->reporter))
    return false;

  FOR_EACH(const OldFile, file, files.items, files.count)
    keep_file(o, *file);
  o->source->has_read_revision = true;
  return true;
}

// A new root may be an old one under another name, anywhere in the project. If that cannot be
// searched, it is simply new.
static void read_renamed_root(Opening *o, Str revision, size_t root, Arena *scratch) {
  Str top = o->config->folder;
  OldFileList files = {0};
  if (!git_read_protos(scratch, revision, (PathList){&top, 1, 1}, &files,
                       &(Reporter){.arena = scratch}))
    return;

  Str before = old_roots_find(o->selection, root, files);
  FOR_EACH(OldFile, file, files.items, before.data ? files.count : 0) {
    file->place = path_rebase(scratch, file->place, before, o->selection->root_places.items[root]);
    if (file->place.data)
      keep_file(o, *file);
  }
}

static bool open_revision(Opening *o, Str revision) {
  Arena *scratch = arena_child(o->arena);
  if (!o->source->has_read_revision && !read_roots(o, revision, scratch))
    return false;

  settle_inputs(o);
  lift_module(o, &o->source->revision_files, (OldStore){.revision = revision});
  for (size_t root = 0; root < own_root_count(o); root++)
    if (old_roots_is_new(o->selection, root, o->source->revision_files))
      read_renamed_root(o, revision, root, scratch);
  arena_release(scratch);

  consider_files(o, o->source->revision_files);
  return true;
}

// ---- A descriptor set ----

// A set does not say which module a file was in. One that is gone counts for a module that still
// has its top folder, or else for the first.
static bool is_for_this_module(Opening *o, Str name) {
  if (o->config->kind == CONFIG_OWN || exists(path_under(o, 0, name)))
    return true;

  const SourceTree *tree = &o->project->compiler->tree;
  uint64_t size;
  if (tree_has_own(tree, o->arena, name, &size))
    return false;

  Str top = str_before(name, '/');
  size_t module_roots = tree->roots.count - o->project->given_root_count;
  for (size_t root = 1; root < module_roots && !exists(path_under(o, 0, top)); root++)
    if (exists(path_under(o, root, top)))
      return false;
  return !str_map_add(o->arena, &o->source->claimed, name, name.data);
}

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
    if (is_for_this_module(o, *name))
      consider(o, *name, 0, own_root_count(o));
  return true;
}

// ---- A folder ----

// An old copy that is kept inside a root is no part of the present version.
static void drop_inputs_under(Opening *o, Str place) {
  Compiler *compiler = o->project->compiler;
  for (size_t root = 0; root < o->selection->root_places.count; root++) {
    Str prefix = selection_name_of(o->selection, root, place);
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
  for (size_t i = 0; i < o->selection->root_places.count; i++) {
    Str path = path_rebase(o->arena, o->selection->root_places.items[i], original, folder);
    Str prefix = selection_name_of(o->selection, i, original);
    if (path.data)
      tree_add_root(&compiler->arena, &compiler->tree,
                    o->project->compiler->tree.roots.items[i].prefix, path);
    else if (prefix.data)
      tree_add_root(&compiler->arena, &compiler->tree, prefix, folder);
  }
}

static void add_renamed_root(Opening *o, size_t root, OldFileList files, Str folder, Str original) {
  Str before = old_roots_find(o->selection, root, files);
  Str path = before.data ? path_rebase(o->arena, before, original, folder) : before;
  if (!path.data)
    return;

  tree_add_root(o->arena, &o->old->compiler->tree, STR(""), path);
  FOR_EACH(OldFile, file, files.items, files.count)
    if (path_is_within(file->place, before))
      file->place =
          path_rebase(o->arena, file->place, before, o->selection->root_places.items[root]);
}

static bool open_folder(Opening *o, Str given) {
  Reporter *reporter = o->project->reporter;
  Str folder = str_copy(o->arena, path_trim(path_clean(o->arena, given)));
  PathList paths = {0};
  if (!walk_find_protos_except(o->arena, folder, project_git_filter(o->project), &paths, reporter))
    return false;
  if (!paths.count)
    return report_failure(reporter, NO_SPAN, "there is no .proto file in the old version, \"%s\"",
                          given.data);

  Str original = old_folder_find_original(o->selection, folder, paths);
  Str place = selection_place_of(o->arena, folder);
  if (str_equal(original, place))
    report_warning(reporter, WARNING_NOTHING_COMPARED, NO_SPAN,
                   "\"%s\" holds the inputs themselves; give --against an older copy", given.data);
  else if (!path_rebase(o->arena, original, place, STR("")).data)
    drop_inputs_under(o, place);
  settle_inputs(o);

  OldFileList files = {0};
  FOR_EACH(const Str, path, paths.items, paths.count)
    VECTOR_PUSH(o->arena, &files,
                (OldFile){.place = path_rebase(o->arena, *path, folder, original)});
  Str before = lift_module(o, &files, (OldStore){.folder = folder, .original = original});
  if (before.data)
    tree_add_root(o->arena, &o->old->compiler->tree, STR(""),
                  path_rebase(o->arena, before, original, folder));

  add_old_roots(o, folder, original);
  for (size_t root = 0; root < own_root_count(o); root++)
    if (old_roots_is_new(o->selection, root, files))
      add_renamed_root(o, root, files, folder, original);

  consider_files(o, files);
  return true;
}

// ---- Any of them ----

// buf writes a revision as ".git#branch=main", or with "tag" or "ref".
static bool refuse_buf_revision(Opening *o, Str against) {
  Str revision = STR("HEAD");
  for (Str rest = str_after_last(against, '#'), setting; str_split(&rest, ',', &setting);) {
    Str key = str_before(setting, '=');
    if (key.size < setting.size &&
        (str_is(key, "branch") || str_is(key, "tag") || str_is(key, "ref")))
      revision = str_drop(setting, key.size + 1);
  }

  bool is_remote = str_find(against, STR("://")) != STR_NOT_FOUND;
  return report_failure(o->project->reporter, NO_SPAN,
                        "\"%s\" is how buf names a revision; %swrite --against=git:%.*s",
                        against.data, is_remote ? "cproto downloads nothing, so fetch it and " : "",
                        STR_ARG(revision));
}

static bool open_any(Opening *o, Str against) {
  if (str_starts_with(against, STR("git:")))
    return open_revision(o, str_drop(against, STR("git:").size));
  FileKind kind = file_status(against.data).kind;
  if (str_is(path_name(path_trim(against)), ".git") ||
      (kind == FILE_MISSING && str_ends_with(str_before(against, '#'), STR(".git"))))
    return refuse_buf_revision(o, against);
  if (kind == FILE_MISSING && str_starts_with(against, STR("buf.build/")))
    return report_failure(
        o->project->reporter, NO_SPAN,
        "cproto does not download \"%s\"; give --against a revision, such as git:main, or a copy",
        against.data);

  if (kind == FILE_FOLDER)
    return open_folder(o, against);
  if (kind != FILE_MISSING && !str_ends_with(against, STR(".proto")))
    return open_set(o, against);
  return report_failure(o->project->reporter, NO_SPAN,
                        "%s \"%s\"; --against takes a folder, a descriptor set or git:REVISION",
                        kind == FILE_MISSING ? "cannot find" : "cannot compare with the lone file",
                        against.data);
}

bool old_version_open(Project *project, OldSource *source, OldVersion *old) {
  *old = (OldVersion){.against = source->against, .compiler = project_new_compiler(project)};
  Opening o = {.project = project,
               .arena = project->arena,
               .config = &project->config,
               .source = source,
               .old = old,
               .selection = &old->selection};
  Compiler *compiler = old->compiler;
  compiler->settings = (CompileSettings){
      .ignores_declarations = true, .allows_unused_imports = true, .renders_diagnostics = true};

  if (!selection_start(o.selection, project) || !open_any(&o, source->against) ||
      !selection_finish(o.selection))
    return false;

  FOR_EACH(const Root, root, project->compiler->tree.roots.items,
           project->compiler->tree.roots.count)
    tree_add_root(&compiler->arena, &compiler->tree, root->prefix, root->path);
  compiler->tree.advise = project->compiler->tree.advise;
  compiler->tree.advice_context = project->compiler->tree.advice_context;
  return true;
}

Str old_version_present_path(Arena *arena, const Project *project, const OldVersion *old,
                             Str name) {
  const char *lost = str_map_get(&old->lost_paths, name);
  if (lost)
    return str_from(lost);

  const SourceTree *tree = &project->compiler->tree;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(arena, name, root->prefix, root->path);
    if (exists(path))
      return path;
  }
  return name;
}

// ---- Compiling ----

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
  bool is_sound = compiler_run(old->compiler, 0);
  if (is_sound && old_moves_follow(project, old))
    is_sound = compiler_run(old->compiler, 0);
  if (!is_sound) {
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
