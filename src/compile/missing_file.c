// Guesses at the name or the -I that the user meant.
#include "compile/missing_file.h"

#include "base/buffer.h"
#include "base/suggest.h"
#include "compile/nearby.h"
#include "os/file.h"

enum { MOST_ROOTS_LISTED = 12 };

static bool is_file_under(Arena *arena, Str folder, Str name) {
  return file_status(path_join(arena, folder, name).data).kind == FILE_REGULAR;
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
    PathList names = nearby_list_folder(arena, root->path);
    FOR_EACH(const Str, entry, names.items, MIN(names.count, MOST_FILES_SEARCHED))
      if (is_file_under(arena, path_join(arena, root->path, *entry), name))
        return str_format(arena, "; -I%s would find it", path_join(arena, root->path, *entry).data)
            .data;
  }
  return NULL;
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
    if (nearby_peek(arena, tree, &(Source){.name = str_copy(arena, *spelling)}))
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
  nearby_add_folder(arena, tree, path_folder(name), &candidates);
  nearby_add_builtins(arena, tree, &candidates);
  Suggestion near = {.typed = name};
  FOR_EACH(const Str, candidate, candidates.items, candidates.count)
    suggest_offer(&near, *candidate);
  // The folder and the ending make any two short names look alike.
  size_t stem = name.size - path_folder(name).size;
  if (near.best.size && near.distance * 3 + strlen(".proto") <= stem)
    return suggest_phrase(arena, &near);

  const char *advice =
      importer && tree->advise ? tree->advise(tree->advice_context, arena, name) : NULL;
  return advice ? advice : "; add the folder that holds it with -I";
}

void missing_file_report(const Compiler *compiler, Reporter *reporter, Span span,
                         const Source *source, int error, size_t earlier_count) {
  enum { MOST_ERRORS_ADVISED = 20 };
  Arena *arena = reporter->arena;

  if (error == EILSEQ)
    report_error(reporter, span, "\"%s\" starts as UTF-16, but is malformed; save it as UTF-8",
                 source->path);
  else if (error == EFBIG)
    report_error(reporter, span, "\"%s\" is too large; the limit is %d MiB", source->path,
                 SOURCE_SIZE_LIMIT >> 20);
  else if (error != ENOENT)
    report_error(reporter, span, "cannot read \"%s\": %s", source->path,
                 file_error_text(arena, error));
  else
    report_error(reporter, span, "cannot find \"%s\"%s%s", source->name.data,
                 list_roots(arena, compiler),
                 earlier_count < MOST_ERRORS_ADVISED
                     ? advise_on_missing(arena, &compiler->tree, reporter->source, source->name)
                     : "");
}
