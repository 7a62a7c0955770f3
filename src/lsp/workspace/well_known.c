// A file is compared each time that it is needed, so a copy from another version does no harm.
#include "lsp/workspace/well_known.h"

#include "os/file.h"
#include "os/output.h"
#include "os/terminal.h"
#include "source/tree.h"

Str well_known_folder(Arena *arena) {
  static const struct {
    const char *variable, *subfolder;
  } CACHES[] = {{"XDG_CACHE_HOME", "."}, {"LOCALAPPDATA", "."}, {"HOME", ".cache"}};

  for (size_t i = 0; i < COUNT_OF(CACHES); i++) {
    const char *base = terminal_variable(CACHES[i].variable);
    if (path_is_absolute(str_from(base)))
      return path_absolute(arena, STR(""),
                           str_format(arena, "%s/%s/cproto/include", base, CACHES[i].subfolder));
  }
  return STR("built-in");
}

Str well_known_text(Str name) {
  Source source = {.name = name};
  tree_load_builtin(&source);
  return source.text;
}

static void make_folders(OutputBatch *batch, Str folder) {
  Str path = str_copy(batch->arena, folder);
  if (path.size <= path_volume(path).size || file_status(path.data).kind != FILE_MISSING)
    return;

  make_folders(batch, path_folder(path));
  output_make_folder(batch, path.data);
}

typedef struct Writing {
  OutputBatch batch;
  Str path, text;
  bool is_done;
} Writing;

static void write_file(void *context) {
  Writing *writing = context;
  make_folders(&writing->batch, path_folder(writing->path));
  output_stage(&writing->batch, writing->path.data, writing->text);
  writing->is_done = output_commit(&writing->batch) == 0;
}

bool well_known_write(Arena *arena, Str path, Str text) {
  if (!path_is_absolute(path))
    return false;
  if (file_holds(path.data, text))
    return true;

  Writing writing = {.batch = {.arena = arena}, .path = path, .text = text};
  arena_guard(arena, write_file, &writing);
  output_abandon(&writing.batch);
  return writing.is_done;
}
