// A call that names some paths compares the old files at those paths. That would miss a break in a
// definition which has come from elsewhere:
//
//   old:      shop/order.proto     message Order { string id = 1; }
//   present:  store/order.proto    message Order { int32 id = 1; }
//
//   cproto breaking store
//
// So if the inputs define something that their old versions do not, the other old files are parsed
// in search of it. One that is gone was renamed, and is compared as a whole; so are its neighbours,
// if the folder was renamed. One that is still there only lends the definitions that have moved.
#include "project/old_moves.h"

#include "descriptor/read.h"
#include "model/element.h"
#include "model/lookup.h"
#include "os/file.h"
#include "syntax/parse.h"

typedef struct FolderMove {
  Str from, to; // As in import names.
} FolderMove;

typedef struct Search {
  Project *project;
  OldVersion *old;
  Arena *arena, *scratch;
  StrMap wanted; // From the full name of a new definition to the present file that has it.
  StrMap added;  // The old files that have become inputs.
  VECTOR(FolderMove) folder_moves;
} Search;

static void note_if_new(void *context, const Element *element) {
  Search *s = context;
  if (element->kind == KIND_FILE || element->parent->kind != KIND_PACKAGE)
    return;

  Str name = str_from(element_full_name(s->arena, element));
  const Element *before = schema_find(&s->old->compiler->schema, name);
  if (!before || !before->file || !before->file->is_input)
    str_map_add(s->arena, &s->wanted, name, element->file);
}

// NULL if that version has no such file.
static const AstFile *read_syntax(Arena *arena, const Compiler *compiler, Str name) {
  Source *source = ARENA_NEW(arena, Source);
  source->name = name;
  Reporter unused = {.arena = arena, .source = source};

  const Str *descriptor = str_map_get(&compiler->sets.files, name);
  if (descriptor)
    return descriptor_read_file(arena, *descriptor, &unused);
  return tree_load(&compiler->tree, arena, arena, source) ? NULL : parse_file(arena, &unused);
}

static void add_full_name(Arena *arena, const AstFile *file, const Decl *decl, PathList *names) {
  Str package = file->package ? file->package->name.text : STR("");
  VECTOR_PUSH(arena, names,
              str_format(arena, "%.*s%s%.*s", STR_ARG(package), package.size ? "." : "",
                         STR_ARG(decl->name.text)));
}

static PathList top_level_names(Arena *arena, const Compiler *compiler, Str file_name) {
  PathList names = {0};
  const AstFile *file = read_syntax(arena, compiler, file_name);
  FOR_EACH_LINKED(const Decl, decl, file ? file->decl.children : NULL) {
    if (decl->kind == DECL_MESSAGE || decl->kind == DECL_ENUM || decl->kind == DECL_SERVICE)
      add_full_name(arena, file, decl, &names);
    FOR_EACH_LINKED(const Decl, extension, decl->kind == DECL_EXTEND ? decl->children : NULL)
      add_full_name(arena, file, extension, &names);
  }
  return names;
}

static bool still_defines(const Search *s, Str file_name, Str full_name) {
  PathList names = top_level_names(s->scratch, s->project->compiler, file_name);
  FOR_EACH(const Str, name, names.items, names.count)
    if (str_equal(*name, full_name))
      return true;
  return false;
}

// A present input that has taken over a definition of this old file, or NULL. No other old file is
// then asked for the same definition, since two could not be compiled together.
static const File *find_heir(Search *s, Str file_name) {
  PathList names = top_level_names(s->scratch, s->old->compiler, file_name);
  const File *heir = NULL;
  FOR_EACH(const Str, name, names.items, names.count) {
    const File *file = str_map_get(&s->wanted, *name);
    if (!file || (!heir && still_defines(s, file_name, *name)))
      continue;
    heir = heir ? heir : file;
    *str_map_slot(s->arena, &s->wanted, str_copy(s->arena, *name)) = NULL;
  }
  return heir;
}

static Str path_under(const Search *s, size_t root_index, Str name) {
  const Root *root = &s->project->compiler->tree.roots.items[root_index];
  return path_rebase(s->arena, name, root->prefix, root->path);
}

static bool is_gone(const Search *s, size_t root, Str name) {
  Str path = path_under(s, root, name);
  return path.data && file_status(path_or_dot(path).data).kind == FILE_MISSING;
}

static void add_old_input(Search *s, const OutsideFile *file) {
  OldVersion *old = s->old;
  str_map_add(s->arena, &s->added, file->name, file);
  compiler_add_input(old->compiler, file->name, 0);

  if (is_gone(s, file->root, file->name))
    str_map_add(s->arena, &old->lost_paths, file->name, path_under(s, file->root, file->name).data);
  else
    str_map_add(s->arena, &old->lenders, file->name, file);
}

// Notes the topmost folder that has gone with the file: "shop" for shop/v1/a.proto, if that has
// become store/v1/a.proto.
static void note_folder_move(Search *s, const OutsideFile *file, const File *heir) {
  FolderMove move = {file->name, heir->base.name};
  while (move.from.size && move.to.size && str_equal(path_name(move.from), path_name(move.to)))
    move = (FolderMove){path_folder(move.from), path_folder(move.to)};

  bool is_known = s->folder_moves.count &&
                  str_equal(s->folder_moves.items[s->folder_moves.count - 1].from, move.from);
  if (!is_known && move.from.size < file->name.size && is_gone(s, file->root, move.from))
    VECTOR_PUSH(s->arena, &s->folder_moves, move);
}

// Whether the file would be in the selection now, had it moved with its folder.
static bool was_in_moved_folder(const Search *s, const OutsideFile *file) {
  FOR_EACH(const FolderMove, move, s->folder_moves.items, s->folder_moves.count) {
    Str name = path_rebase(s->arena, file->name, move->from, move->to);
    Str path = name.data ? path_under(s, file->root, name) : name;
    if (path.data && file_status(path.data).kind == FILE_MISSING &&
        selection_path_of(&s->old->selection, selection_place_of(s->arena, path)))
      return true;
  }
  return false;
}

bool old_moves_follow(Project *project, OldVersion *old) {
  Search s = {.project = project,
              .old = old,
              .arena = project->arena,
              .scratch = arena_child(project->arena)};
  const FileList *inputs = &project->compiler->schema.inputs;
  FOR_EACH(const File *const, file, inputs->items, old->outside.count ? inputs->count : 0)
    file_visit(*file, note_if_new, &s);
  if (!s.wanted.count)
    return false;

  FOR_EACH(const OutsideFile, file, old->outside.items, old->outside.count) {
    const File *heir = find_heir(&s, file->name);
    arena_reset(s.scratch);
    if (heir) {
      add_old_input(&s, file);
      note_folder_move(&s, file, heir);
    }
  }

  FOR_EACH(const OutsideFile, file, old->outside.items, old->outside.count)
    if (!str_map_get(&s.added, file->name) && was_in_moved_folder(&s, file))
      add_old_input(&s, file);
  return s.added.count > 0;
}
