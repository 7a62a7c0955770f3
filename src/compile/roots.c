// Reading -I lists and descriptor sets.
#include "compile/roots.h"

#include "os/file.h"

#include <errno.h>

// No protobuf message can be larger.
enum { SET_SIZE_LIMIT = INT32_MAX };

static bool exists(Arena *arena, Str path) {
  return str_is(path, ".") || file_status(str_copy(arena, path).data).kind != FILE_MISSING;
}

static bool add_root(Compiler *compiler, Str text, Reporter *reporter) {
  Arena *arena = &compiler->arena;
  size_t equals = str_find_byte(text, '=');
  bool has_prefix = equals != STR_NOT_FOUND;
  Str prefix = has_prefix ? str_take(text, equals) : STR("");
  Str path = has_prefix ? str_drop(text, equals + 1) : text;
  if (!path.size)
    return report_error(reporter, NO_SPAN,
                        "the root \"%.*s\" has no folder after the \"=\"; write \".\" for the "
                        "current one",
                        STR_ARG(text));
  if (exists(arena, path)) {
    tree_add_root(arena, &compiler->tree, prefix, path);
  } else if (has_prefix && exists(arena, text)) {
    tree_add_root(arena, &compiler->tree, STR(""), text);
  } else {
    report_warning(reporter, WARNING_MISSING_ROOT, NO_SPAN, "the root \"%.*s\" does not exist",
                   STR_ARG(path));
    tree_add_root(arena, &compiler->tree, prefix, path);
  }
  return true;
}

bool roots_add(Compiler *compiler, Str list, Reporter *reporter) {
  for (Str part; str_split(&list, ':', &part);)
    if (part.size && !add_root(compiler, part, reporter))
      return false;
  return true;
}

bool roots_add_set(Compiler *compiler, Str path, Reporter *reporter) {
  Arena *arena = &compiler->arena;
  Source *source = source_new(arena, path, ORIGIN_DESCRIPTOR);

  FileContents contents;
  int error = file_read(arena, source->path, SET_SIZE_LIMIT, &contents);
  if (error)
    return report_error(reporter, NO_SPAN, "cannot read the descriptor set \"%s\": %s",
                        source->path,
                        error == EFBIG ? "it is 2 GiB or more" : file_error_text(arena, error));
  Source *outer = reporter->source;
  reporter->source = source;
  bool added = descriptor_index_add(arena, &compiler->sets, contents.bytes, reporter);
  reporter->source = outer;
  return added;
}
