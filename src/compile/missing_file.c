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
    if (rest.data[1] == '.')
      folder = path_folder(folder);
    rest = str_drop(rest, str_find_byte(rest, '/') + 1);
  }

  if (rest.size < name.size)
    VECTOR_PUSH(arena, &spellings, path_join(arena, folder, rest));
  FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED)) {
    Str inside = path_rebase(arena, name, root->path, root->prefix);
    if (inside.size)
      VECTOR_PUSH(arena, &spellings, inside);
  }

  if (str_starts_with(name, STR("/")))
    VECTOR_PUSH(arena, &spellings, str_drop(name, 1));
  if (str_trim(name).size < name.size)
    VECTOR_PUSH(arena, &spellings, str_trim(name));
  VECTOR_PUSH(arena, &spellings, str_format(arena, "%.*s.proto", STR_ARG(name)));
  VECTOR_PUSH(arena, &spellings, path_join(arena, STR("google/protobuf"), name));

  FOR_EACH(const Str, spelling, spellings.items, spellings.count)
    if (nearby_peek(arena, tree, &(Source){.name = str_copy(arena, *spelling)}))
      return *spelling;
  return (Str){0};
}

// The way from `folder` to a file whose path differs from `rest` only in letter case, or empty.
static Str find_in_any_case(Arena *arena, Str folder, Str rest) {
  Str found = STR("");
  for (Str part; str_split(&rest, '/', &part);) {
    PathList names = nearby_list_folder(arena, path_join(arena, folder, found));
    const Str *match = NULL;
    FOR_EACH(const Str, entry, names.items, names.count)
      if (str_equal(*entry, part) || (!match && str_equal_ignoring_case(*entry, part)))
        match = entry;
    if (!match)
      return STR("");
    found = path_join(arena, found, *match);
  }
  return is_file_under(arena, folder, found) ? found : STR("");
}

static const char *suggest_case(Arena *arena, const SourceTree *tree, Str name) {
  PathList candidates = {0};
  nearby_add_builtins(arena, tree, &candidates);
  FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED)) {
    Str rest = str_drop(name, root->prefix.size ? MIN(name.size, root->prefix.size + 1) : 0);
    VECTOR_PUSH(arena, &candidates,
                path_join(arena, root->prefix, find_in_any_case(arena, root->path, rest)));
  }

  FOR_EACH(const Str, candidate, candidates.items, candidates.count)
    if (str_equal_ignoring_case(*candidate, name) && !str_equal(*candidate, name))
      return str_format(arena, "; letter case counts, so write \"%.*s\"", STR_ARG(*candidate)).data;
  return NULL;
}

// An input may be a path from the current folder, and so may a root.
static const char *suggest_case_of_path(Arena *arena, const SourceTree *tree, Str name) {
  Str input = find_in_any_case(arena, STR(""), name);
  if (input.size && !str_equal(input, name))
    return str_format(arena, "; letter case counts, so write \"%s\"", input.data).data;

  FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED)) {
    Str found = find_in_any_case(arena, STR(""), path_join(arena, root->path, name));
    if (found.size && !str_starts_with(found, root->path))
      return str_format(arena, "; letter case counts, so write -I%.*s", (int)root->path.size,
                        found.data)
          .data;
  }
  return NULL;
}

// Go projects import by the repository's address: "example.com/shop/models/a.proto".
static const char *suggest_prefix(Arena *arena, const SourceTree *tree, Str name) {
  bool starts_with_host = str_has_byte(str_before(name, '/'), '.');
  for (Str rest = name, part; str_split(&rest, '/', &part) && rest.size;) {
    if (!starts_with_host && !str_has_byte(rest, '/'))
      break;

    Str prefix = str_take(name, name.size - rest.size - 1);
    FOR_EACH(const Root, root, tree->roots.items, MIN(tree->roots.count, MOST_ROOTS_LISTED))
      if (is_file_under(arena, root->path, rest))
        return str_format(arena, "; -I%.*s=%s would find it", STR_ARG(prefix),
                          path_or_dot(root->path).data)
            .data;
    if (is_file_under(arena, STR(""), rest))
      return str_format(arena, "; -I%.*s=. would find it", STR_ARG(prefix)).data;
  }
  return NULL;
}

static const char *suggest_near_name(Arena *arena, const SourceTree *tree, Str name) {
  PathList candidates = {0};
  nearby_add_folder(arena, tree, path_folder(name), &candidates);
  nearby_add_builtins(arena, tree, &candidates);

  Suggestion near = {.typed = name};
  FOR_EACH(const Str, candidate, candidates.items, candidates.count)
    if (!str_equal(*candidate, name))
      suggest_offer(&near, *candidate);

  // The folder and the ending make any two short names look alike.
  size_t stem = name.size - path_folder(name).size;
  bool is_near = near.best.size && near.distance * 3 + strlen(".proto") <= stem;
  return is_near ? suggest_phrase(arena, &near) : NULL;
}

static const char *blame_root(Arena *arena, const SourceTree *tree, Str name) {
  (void)name;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    if (suggest_shell_mistake(root->path) && file_status(root->path.data).kind == FILE_MISSING)
      return str_format(arena, "; the root \"%s\" does not exist", root->path.data).data;
  return NULL;
}

// Each returns advice, or NULL. The surest come first.
typedef const char *Adviser(Arena *arena, const SourceTree *tree, Str name);
static Adviser *const ADVISERS[] = {suggest_case, blame_root, suggest_near_name, suggest_prefix};

static const char *advise_on_missing(Arena *arena, const SourceTree *tree, const Source *importer,
                                     Str name) {
  Suggestion respelled = {.best = find_respelling(arena, tree, importer, name)};
  if (respelled.best.size)
    return suggest_phrase(arena, &respelled);
  if (!importer && suggest_shell_mistake(name))
    return suggest_shell_mistake(name);
  if (importer && str_has_byte(name, '*'))
    return "; an import names one file, and cannot be a wildcard pattern";
  if (!import_name_is_plain(name))
    return "; an import name has forward slashes, and no \".\", \"..\" or \"//\"";
  if (path_is_absolute(name))
    return importer ? "; an import starts from a root, so it has no leading slash"
                    : "; there is no such file";

  const char *advice = importer ? NULL : suggest_case_of_path(arena, tree, name);
  if (!advice && tree->roots.count)
    advice = suggest_root(arena, tree, importer, name);
  for (size_t i = 0; !advice && i < COUNT_OF(ADVISERS); i++)
    advice = ADVISERS[i](arena, tree, name);
  if (!advice && importer && tree->advise)
    advice = tree->advise(tree->advice_context, arena, name);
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
