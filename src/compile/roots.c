// Reading -I lists and descriptor sets.
#include "compile/roots.h"

#include "base/suggest.h"
#include "os/file.h"

#include <errno.h>

// No protobuf message can be larger.
enum { SET_SIZE_LIMIT = INT32_MAX };

static bool exists(Arena *arena, Str path) {
  return str_is(path, ".") || file_status(str_copy(arena, path).data).kind != FILE_MISSING;
}

Root roots_split(Str text) {
  size_t equals = str_find_byte(text, '=');
  if (equals == STR_NOT_FOUND)
    return (Root){STR(""), text};
  return (Root){str_take(text, equals), str_drop(text, equals + 1)};
}

static bool add_root(Compiler *compiler, Str text, Reporter *reporter) {
  Arena *arena = &compiler->arena;
  Root root = roots_split(text);
  if (!root.path.size)
    return report_failure(reporter, NO_SPAN,
                          "the root \"%.*s\" has no folder after the \"=\"; write \".\" for the "
                          "current one",
                          STR_ARG(text));

  // The "=" may be part of a folder's name.
  if (!exists(arena, root.path) && exists(arena, text))
    root = (Root){STR(""), text};

  if (!exists(arena, root.path)) {
    const char *advice = suggest_shell_mistake(root.path);
    report_warning(reporter, WARNING_MISSING_ROOT, NO_SPAN, "the root \"%.*s\" does not exist%s",
                   STR_ARG(root.path), advice ? advice : "");
  }

  tree_add_root(arena, &compiler->tree, root.prefix, root.path);
  return true;
}

PathList roots_split_list(Arena *arena, Str list) {
  PathList parts = {0};
  for (Str part; str_split(&list, PATH_LIST_SEPARATOR, &part);)
    if (part.size)
      VECTOR_PUSH(arena, &parts, str_copy(arena, part));
  return parts;
}

bool roots_add(Compiler *compiler, Str list, Reporter *reporter) {
  PathList roots = roots_split_list(&compiler->arena, list);
  FOR_EACH(const Str, root, roots.items, roots.count)
    if (!add_root(compiler, *root, reporter))
      return false;
  return true;
}

bool roots_add_set(Compiler *compiler, Str path, Reporter *reporter) {
  Arena *arena = &compiler->arena;
  Source *source = source_new(arena, path, ORIGIN_DESCRIPTOR);

  FileContents contents;
  int error = file_read(arena, source->path, SET_SIZE_LIMIT, &contents);
  if (error)
    return report_failure(reporter, NO_SPAN, "cannot read the descriptor set \"%s\": %s",
                          source->path,
                          error == EFBIG ? "it is 2 GiB or more" : file_error_text(arena, error));
  return descriptor_index_add(arena, &compiler->sets, contents.bytes,
                              REPORTER_FOR(reporter, source));
}
