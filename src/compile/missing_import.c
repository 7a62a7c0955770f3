// Searches for the file that defines an unknown name: among those loaded, and then on the disk.
#include "compile/missing_import.h"

#include "base/ascii.h"
#include "base/suggest.h"
#include "compile/nearby.h"
#include "model/element.h"
#include "model/lookup.h"
#include "schema/cross_file.h"
#include "syntax/parse.h"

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
    search->best = (Definer){.file = file, .spelling = {own.data + 1, own.size - 2}};
  return false;
}

static bool offer_file(Arena *arena, DefinerSearch *search, Str file, const AstFile *ast) {
  Str package = ast->package ? ast->package->name.text : STR("");
  bool wants_type = wanted_is_type(search->unknown->wanted);

  FOR_EACH_LINKED(const Decl, decl, ast->decl.children) {
    if ((decl->kind == DECL_MESSAGE || decl->kind == DECL_ENUM) &&
        offer_symbol(arena, search, file, package, decl->name.text))
      return true;
    if (decl->kind != DECL_EXTEND || wants_type)
      continue;

    FOR_EACH_LINKED(const Decl, field, decl->children)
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
  Str relative = is_absolute ? str_drop(unknown->name, 1) : unknown->name;
  Str name = str_format(arena, "%.*s.", STR_ARG(relative));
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
    nearby_add_folder(arena, &compiler->tree, buffer_view(&package_folder), &candidates);
  nearby_add_folder(arena, &compiler->tree, path_folder(user->name), &candidates);
  nearby_add_builtins(arena, &compiler->tree, &candidates);
  FOR_EACH(const File *const, file, compiler->schema.files.items,
           MIN(compiler->schema.files.count, MOST_FILES_SEARCHED))
    VECTOR_PUSH(arena, &candidates, (*file)->base.name);

  Arena *scratch = arena_child(arena);
  FOR_EACH(const Str, candidate, candidates.items, candidates.count) {
    arena_reset(scratch);
    Source source = {.name = *candidate};
    Reporter ignored = {.arena = scratch, .source = &source};
    if (str_equal(*candidate, user->name) || !nearby_peek(scratch, &compiler->tree, &source) ||
        !(source.origin == ORIGIN_BUILTIN || mentions_any_part(source.text, unknown->name)))
      continue;

    const AstFile *ast = parse_file(scratch, &ignored);
    if (!ast->holes && offer_file(arena, &search, *candidate, ast))
      break;
  }
  return search.best;
}

// Rewords the error if an import would help. Returns the file if that alone mends it, or NULL.
static const char *suggest_import(const Compiler *compiler, Arena *arena, const File *user,
                                  const UnknownName *unknown) {
  Arena *scratch = arena_child(arena);
  const File *loaded = cross_file_find_definer(scratch, &compiler->schema, unknown);
  Definer definer = loaded ? (Definer){.file = loaded->base.name}
                           : find_unloaded_definer(compiler, scratch, unknown);

  const Import *import = file_find_import(user, definer.file);
  const char *cure = NULL;
  if (definer.file.size && loaded != user &&
      (!import || (loaded && import->kind == IMPORT_OPTION))) {
    Str advice = import ? STR("\"import option\" shows no types, so write") : STR("to use it, add");
    if (definer.spelling.size)
      advice = str_format(scratch, "if you mean \"%.*s\", write that, and add",
                          STR_ARG(definer.spelling));
    else
      cure = str_copy(arena, definer.file).data;
    unknown->diagnostic->fix =
        (Fix){.text = str_copy(arena, definer.spelling), .import = str_copy(arena, definer.file)};
    unknown->diagnostic->message =
        str_format(arena, "unknown %s \"%s\"; %s: import \"%s\";", WANTED_NOUNS[unknown->wanted],
                   unknown->name.data, advice.data, definer.file.data)
            .data;
  }

  arena_release(scratch);
  return cure;
}

void missing_imports_suggest(const Compiler *compiler, Unit *unit, unsigned *searches_left) {
  Reporter *reporter = &unit->reporter;
  Arena *arena = reporter->arena;
  StrMap cured_names = {0};
  StrMap cures = {0};
  IntMap repeats = {0}; // Errors that an import named by an earlier one would mend too.

  FOR_EACH(const UnknownName, unknown, unit->unknown_names.items, unit->unknown_names.count) {
    const char *cure = str_map_get(&cured_names, unknown->name);
    if (!cure && *searches_left) {
      (*searches_left)--;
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
