// Guesses at the -I or the import that the user meant. Only errors come here, so it may be slow.
#include "compile/hints.h"

#include "base/ascii.h"
#include "base/sort.h"
#include "base/suggest.h"
#include "model/element.h"
#include "os/file.h"
#include "os/folder.h"
#include "schema/whole.h"
#include "source/builtin.h"
#include "syntax/parse.h"

#include <errno.h>

enum { MOST_ROOTS_LISTED = 12, MOST_FILES_SEARCHED = 200 };

static bool is_file_under(Arena *arena, Str folder, Str name) {
  return file_status(path_join(arena, folder, name).data).kind == FILE_REGULAR;
}

// Sorted, so that the advice does not depend on the file system. Empty if it cannot be read.
static PathList list_folder(Arena *arena, Str path) {
  Folder folder = {0};
  PathList names = {0};
  if (folder_read(arena, path_or_dot(path).data, &folder) == 0)
    FOR_EACH(const FolderEntry, entry, folder.entries.items, folder.entries.count)
      VECTOR_PUSH(arena, &names, entry->name);
  SORT(arena, names.items, names.count, compare_strs);
  return names;
}

static const char *list_roots(Arena *arena, const Compiler *compiler) {
  const SourceTree *tree = &compiler->tree;
  Buffer list = {.arena = arena};
  FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED))
    buffer_format(&list, "%s\"%s%s%s\"", list.size ? ", " : " under ", root->prefix.data,
                  root->prefix.size ? "=" : "", path_or_dot(root->path).data);
  if (tree->roots.count > MOST_ROOTS_LISTED)
    buffer_format(&list, " and %zu more roots", tree->roots.count - MOST_ROOTS_LISTED);
  if (compiler->sets.names.count)
    buffer_format(&list, "%s in the descriptor sets", list.size ? " or" : "");
  return buffer_finish(&list).data;
}

// The folders around the importer, those just inside the roots, and the current one.
static const char *suggest_root(Arena *arena, const SourceTree *tree, const Source *importer,
                                Str name) {
  Str folder = importer && importer->origin == ORIGIN_DISK ? str_from(importer->path) : STR("");
  Str own_folder = path_folder(folder);
  do {
    folder = path_folder(folder);
    if (!is_file_under(arena, folder, name))
      continue;
    Str beside = importer ? path_folder(importer->name) : STR("");
    if (beside.size && str_equal(folder, own_folder))
      return str_format(arena, "; imports start from a root, so write \"%s\", or pass -I%.*s",
                        path_join(arena, beside, name).data, STR_ARG(folder))
          .data;
    return str_format(arena, "; -I%.*s would find it", STR_ARG(path_or_dot(folder))).data;
  } while (folder.size);
  FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED)) {
    PathList names = list_folder(arena, root->path);
    FOR_EACH(const Str, entry, names.items, MIN(names.count, MOST_FILES_SEARCHED))
      if (is_file_under(arena, path_join(arena, root->path, *entry), name))
        return str_format(arena, "; -I%s would find it", path_join(arena, root->path, *entry).data)
            .data;
  }
  return NULL;
}

// The import names of the .proto files in one folder, under every root, and of the built-in files.
static void add_candidates(Arena *arena, const SourceTree *tree, Str folder, PathList *found) {
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(arena, folder, root->prefix, root->path);
    PathList names = path.data ? list_folder(arena, path) : (PathList){0};
    FOR_EACH(const Str, entry, names.items, names.count)
      if (str_ends_with(*entry, STR(".proto")) && found->count < MOST_FILES_SEARCHED)
        VECTOR_PUSH(arena, found, path_join(arena, folder, *entry));
  }
}

static void add_builtins(Arena *arena, const SourceTree *tree, PathList *found) {
  FOR_EACH(const BuiltinFile, file, BUILTIN_FILES, tree->hides_builtins ? 0 : BUILTIN_FILE_COUNT)
    VECTOR_PUSH(arena, found, file->name);
}

// Reads a file that nothing imports. A caller's loader is asked only for what is imported.
static bool peek(Arena *arena, const SourceTree *tree, Source *source) {
  SourceTree on_disk = *tree;
  on_disk.loader = NULL;
  return import_name_is_plain(source->name) && !tree_load(&on_disk, arena, arena, source);
}

// The import name of a file that was named by a path, or without its folder or ending.
static Str find_respelling(Arena *arena, const SourceTree *tree, const Source *importer, Str name) {
  PathList spellings = {0};
  Str folder = importer ? path_folder(importer->name) : STR("");
  Str rest = name;
  while (str_starts_with(rest, STR("./")) || (folder.size && str_starts_with(rest, STR("../")))) {
    folder = rest.data[1] == '.' ? path_folder(folder) : folder;
    rest = str_drop(rest, str_find_byte(rest, '/') + 1);
  }
  if (rest.size < name.size)
    VECTOR_PUSH(arena, &spellings, path_join(arena, folder, rest));
  FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED)) {
    Str inside = path_rebase(arena, name, root->path, root->prefix);
    if (inside.size)
      VECTOR_PUSH(arena, &spellings, inside);
  }
  VECTOR_PUSH(arena, &spellings, str_format(arena, "%.*s.proto", STR_ARG(name)));
  VECTOR_PUSH(arena, &spellings, path_join(arena, STR("google/protobuf"), name));
  FOR_EACH(const Str, spelling, spellings.items, spellings.count)
    if (peek(arena, tree, &(Source){.name = str_copy(arena, *spelling)}))
      return *spelling;
  return (Str){0};
}

static const char *advise_on_missing(Arena *arena, const SourceTree *tree, const Source *importer,
                                     Str name) {
  Suggestion respelled = {.best = find_respelling(arena, tree, importer, name)};
  if (respelled.best.size)
    return suggest_phrase(arena, &respelled);
  if (!import_name_is_plain(name))
    return "; an import name has forward slashes, and no \".\", \"..\" or \"//\"";
  const char *root = tree->roots.count ? suggest_root(arena, tree, importer, name) : NULL;
  if (root)
    return root;
  PathList candidates = {0};
  add_candidates(arena, tree, path_folder(name), &candidates);
  add_builtins(arena, tree, &candidates);
  Suggestion near = {.typed = name};
  FOR_EACH(const Str, candidate, candidates.items, candidates.count)
    suggest_offer(&near, *candidate);
  // The folder and the ending make any two short names look alike.
  size_t stem = name.size - path_folder(name).size;
  if (near.best.size && near.distance * 3 + strlen(".proto") <= stem)
    return suggest_phrase(arena, &near);
  return "; add the folder that holds it with -I";
}

void hints_report_missing(const Compiler *compiler, Reporter *reporter, Span span,
                          const Unit *missing, size_t earlier_count) {
  enum { MOST_ERRORS_ADVISED = 20 };
  Arena *arena = reporter->arena;
  const Source *source = &missing->source;
  if (missing->load_error == EILSEQ)
    report_error(reporter, span, "\"%s\" starts as UTF-16, but is malformed; save it as UTF-8",
                 source->path);
  else if (missing->load_error == EFBIG)
    report_error(reporter, span, "\"%s\" is too large; the limit is %d MiB", source->path,
                 SOURCE_SIZE_LIMIT >> 20);
  else if (missing->load_error != ENOENT)
    report_error(reporter, span, "cannot read \"%s\": %s", source->path,
                 file_error_text(arena, missing->load_error));
  else
    report_error(reporter, span, "cannot find \"%s\"%s%s", source->name.data,
                 list_roots(arena, compiler),
                 earlier_count < MOST_ERRORS_ADVISED
                     ? advise_on_missing(arena, &compiler->tree, reporter->source, source->name)
                     : "");
}

// A file that would bring an unknown name in.
typedef struct Definer {
  Str file;
  Str spelling; // Set if the name must also be written otherwise.
} Definer;

typedef struct DefinerSearch {
  const UnknownName *unknown;
  Str scope, name; // Both end in a dot; the first, a full name, also starts with one.
  Definer best;
} DefinerSearch;

// Whether the name, looked up from its scope, starts with this full name between dots.
static bool reaches(const DefinerSearch *search, Str own) {
  Str scope = search->scope;
  for (size_t size = 0; size < MIN(scope.size, own.size) && scope.data[size] == own.data[size];
       size++)
    if (own.data[size] == '.' && size + 1 < own.size &&
        str_starts_with(search->name, str_drop(own, size + 1)))
      return true;
  return false;
}

// Returns whether the search is over. A name that lacks its package or is misspelt is second best.
static bool offer_symbol(Arena *arena, DefinerSearch *search, Str file, Str package, Str symbol) {
  const UnknownName *unknown = search->unknown;
  Str own =
      str_format(arena, "%s%.*s.%.*s.", package.size ? "." : "", STR_ARG(package), STR_ARG(symbol));
  if (reaches(search, own)) {
    search->best = (Definer){.file = file};
    return true;
  }
  Str last = str_after_last(unknown->name, '.');
  bool is_near = package.size && unknown->name.size == package.size + 1 + last.size &&
                 str_starts_with(unknown->name, package) &&
                 suggest_offer(&(Suggestion){.typed = last}, symbol);
  if (!search->best.file.size && !unknown->has_suggestion && (is_near || str_equal(last, symbol)))
    search->best = (Definer){file, (Str){own.data + 1, own.size - 2}};
  return false;
}

static bool offer_file(Arena *arena, DefinerSearch *search, Str file, const AstFile *ast) {
  Str package = ast->package ? ast->package->name.text : STR("");
  bool wants_type = wanted_is_type(search->unknown->wanted);
  FOR_EACH_LINKED(const Decl, decl, ast->decl.children) {
    if ((decl->kind == DECL_MESSAGE || decl->kind == DECL_ENUM) &&
        offer_symbol(arena, search, file, package, decl->name.text))
      return true;
    FOR_EACH_LINKED(const Decl, field,
                    decl->kind == DECL_EXTEND && !wants_type ? decl->children : NULL)
      if (offer_symbol(arena, search, file, package, field->name.text))
        return true;
  }
  return false;
}

static bool mentions_any_part(Str text, Str name) {
  for (Str part; str_split(&name, '.', &part);)
    if (part.size && (ascii_is_upper(part.data[0]) || !name.size) &&
        str_find(text, part) != STR_NOT_FOUND)
      return true;
  return false;
}

// Looks beside the file, in the folder that the name's package suggests, and in the built-in files.
static Definer find_unloaded_definer(const Compiler *compiler, Arena *arena,
                                     const UnknownName *unknown) {
  bool is_absolute = str_starts_with(unknown->name, STR("."));
  Str name = str_format(arena, "%.*s.", STR_ARG(str_drop(unknown->name, is_absolute)));
  bool is_from_root = is_absolute || !unknown->scope->parent;
  DefinerSearch search = {
      .unknown = unknown,
      .scope = is_from_root ? STR(".")
                            : str_format(arena, ".%s.", element_full_name(arena, unknown->scope)),
      .name = name};
  Buffer package_folder = {.arena = arena};
  for (Str rest = str_take(name, name.size - 1), part;
       str_split(&rest, '.', &part) && rest.data && ascii_is_lower(part.data[0]);)
    buffer_format(&package_folder, "%s%.*s", package_folder.size ? "/" : "", STR_ARG(part));

  const Source *user = unknown->diagnostic->source;
  PathList candidates = {0};
  if (package_folder.size)
    add_candidates(arena, &compiler->tree, buffer_view(&package_folder), &candidates);
  add_candidates(arena, &compiler->tree, path_folder(user->name), &candidates);
  add_builtins(arena, &compiler->tree, &candidates);
  FOR_EACH(const File *const, file, compiler->schema.files.items,
           MIN(compiler->schema.files.count, MOST_FILES_SEARCHED))
    VECTOR_PUSH(arena, &candidates, (*file)->base.name);
  Arena *scratch = arena_child(arena);
  FOR_EACH(const Str, candidate, candidates.items, candidates.count) {
    arena_reset(scratch);
    Source source = {.name = *candidate};
    Reporter ignored = {.arena = scratch, .source = &source};
    if (str_equal(*candidate, user->name) || !peek(scratch, &compiler->tree, &source) ||
        !(source.origin == ORIGIN_BUILTIN || mentions_any_part(source.text, unknown->name)))
      continue;
    const AstFile *ast = parse_file(scratch, &ignored);
    if (ast && offer_file(arena, &search, *candidate, ast))
      break;
  }
  return search.best;
}

static bool imports(const File *file, Str name, ImportKind *kind) {
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    *kind = import->kind;
    if (str_equal(import->name, name))
      return true;
  }
  return false;
}

// Rewords the error if an import would help. Returns the file if that alone mends it, or NULL.
static const char *suggest_import(const Compiler *compiler, Arena *arena, const File *user,
                                  const UnknownName *unknown) {
  Arena *scratch = arena_child(arena);
  const File *loaded = whole_find_definer(scratch, &compiler->schema, unknown);
  Definer definer = loaded ? (Definer){.file = loaded->base.name}
                           : find_unloaded_definer(compiler, scratch, unknown);
  ImportKind kind;
  bool is_imported = definer.file.size && imports(user, definer.file, &kind);
  const char *cure = NULL;
  if (definer.file.size && loaded != user && (!is_imported || (loaded && kind == IMPORT_OPTION))) {
    Str advice =
        is_imported ? STR("\"import option\" shows no types, so write") : STR("to use it, add");
    if (definer.spelling.size)
      advice = str_format(scratch, "if you mean \"%.*s\", write that, and add",
                          STR_ARG(definer.spelling));
    else
      cure = str_copy(arena, definer.file).data;
    unknown->diagnostic->message =
        str_format(arena, "unknown %s \"%s\"; %s: import \"%s\";", WANTED_NOUNS[unknown->wanted],
                   unknown->name.data, advice.data, definer.file.data)
            .data;
  }
  arena_release(scratch);
  return cure;
}

void hints_suggest_imports(const Compiler *compiler, Unit *unit, unsigned *searches_left) {
  Reporter *reporter = &unit->reporter;
  Arena *arena = reporter->arena;
  StrMap cured_names = {0};
  StrMap cures = {0};
  IntMap repeats = {0}; // Errors that an import named by an earlier one would mend too.
  FOR_EACH(const UnknownName, unknown, unit->unknown_names.items, unit->unknown_names.count) {
    const char *cure = str_map_get(&cured_names, unknown->name);
    if (!cure && *searches_left) {
      --*searches_left;
      cure = suggest_import(compiler, arena, unit->file, unknown);
    }
    if (!cure)
      continue;
    str_map_add(arena, &cured_names, unknown->name, cure);
    Diagnostic *first = str_map_add(arena, &cures, str_from(cure), unknown->diagnostic);
    if (!first)
      continue;
    int_map_add(arena, &repeats, (uintptr_t)unknown->diagnostic, cure);
    if (!first->note) {
      first->note = unknown->diagnostic;
      first->note->severity = SEVERITY_NOTE;
      first->note->message = "the same import is needed here";
    }
  }
  size_t kept = 0;
  FOR_EACH(Diagnostic *const, each, reporter->list.items, reporter->list.count)
    if (!int_map_get(&repeats, (uintptr_t)*each))
      reporter->list.items[kept++] = *each;
  reporter->list.count = kept;
  reporter->error_count -= repeats.count;
}
