// Old files are looked for under today's roots, so a renamed root would have none, and every break
// in it would pass. But its import names have stayed the same:
//
//   old:      proto/shop/order.proto
//   present:  api/shop/order.proto     with -I api, the input "shop/order.proto"
//
// So each old file that is gone, and whose path ends in the name of an input, votes for the folder
// before that name.
#include "project/old_roots.h"

#include "os/file.h"

static bool exists(Str path) {
  return file_status(path.data).kind != FILE_MISSING;
}

static bool holds_input(const Selection *selection, size_t root, const Input *input) {
  return exists(
      path_join(selection->project->arena, selection->root_places.items[root], input->name));
}

bool old_roots_is_new(const Selection *selection, size_t root, OldFileList files) {
  const Compiler *compiler = selection->project->compiler;
  if (compiler->tree.roots.items[root].prefix.size)
    return false;

  FOR_EACH(const OldFile, file, files.items, files.count)
    if (path_is_within(file->place, selection->root_places.items[root]))
      return false;
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    if (holds_input(selection, root, input))
      return true;
  return false;
}

// What lies under one of today's roots has an import name of its own already.
static bool can_vote(const Selection *selection, const OldFile *file) {
  FOR_EACH(const Str, root, selection->root_places.items, selection->root_places.count)
    if (path_is_within(file->place, *root))
      return false;
  return file->role == OLD_FILE_OWN && !exists(str_copy(selection->project->arena, file->place));
}

Str old_roots_find(const Selection *selection, size_t root, OldFileList files) {
  Arena *arena = selection->project->arena;
  const Compiler *compiler = selection->project->compiler;
  StrMap inputs = {0};
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    if (holds_input(selection, root, input))
      str_map_add(arena, &inputs, input->name, input);

  StrMap votes = {0};
  Str best = {0};
  size_t most_votes = 0;
  FOR_EACH(const OldFile, file, files.items, files.count) {
    Str folder = can_vote(selection, file) ? path_folder(file->place) : STR("");
    for (; folder.size > path_volume(folder).size; folder = path_folder(folder)) {
      if (!str_map_get(&inputs, str_drop(file->place, folder.size + 1)))
        continue;

      void **slot = str_map_slot(arena, &votes, folder);
      if (!*slot)
        *slot = ARENA_NEW(arena, size_t);
      size_t *count = *slot;
      if (++*count > most_votes) {
        most_votes = *count;
        best = folder;
      }
    }
  }
  return best;
}
