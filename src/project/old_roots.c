// Old files are looked for under today's roots, so a renamed root would have none, and every break
// in it would pass. But its import names have stayed the same:
//
//   old:      proto/shop/order.proto
//   present:  api/shop/order.proto     with -I api, the input "shop/order.proto"
//
// So each old file that is gone, and whose path ends in the name of an input, votes for the folder
// before that name.
//
// A module may also move up, from "proto" to ".". That looks just like moving the files out of
// proto/ within one module, which is a break. So there the old buf.yaml must confirm the vote.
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

bool old_roots_is_nearest(const Selection *selection, size_t root, Str place) {
  Str own = selection->root_places.items[root];
  FOR_EACH(const Str, other, selection->root_places.items, selection->root_places.count)
    if (other->size > own.size && path_is_within(place, *other))
      return false;
  return path_is_within(place, own);
}

static bool is_under_a_root(const Selection *selection, Str place) {
  FOR_EACH(const Str, root, selection->root_places.items, selection->root_places.count)
    if (path_is_within(place, *root))
      return true;
  return false;
}

static bool is_gone(Arena *arena, const OldFile *file) {
  return file->role == OLD_FILE_OWN && !exists(str_copy(arena, file->place));
}

static Str hold_vote(const Selection *selection, size_t root, OldFileList voters) {
  if (!voters.count)
    return (Str){0};

  Arena *arena = selection->project->arena;
  const Compiler *compiler = selection->project->compiler;
  StrMap inputs = {0};
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    if (holds_input(selection, root, input))
      str_map_add(arena, &inputs, input->name, input);

  StrMap votes = {0};
  Str best = {0};
  size_t most_votes = 0;
  FOR_EACH(const OldFile, file, voters.items, voters.count) {
    Str folder = path_folder(file->place);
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

Str old_roots_find(const Selection *selection, size_t root, OldFileList files) {
  // What lies under one of today's roots has an import name of its own already.
  Arena *arena = selection->project->arena;
  OldFileList voters = {0};
  FOR_EACH(const OldFile, file, files.items, files.count)
    if (!is_under_a_root(selection, file->place) && is_gone(arena, file))
      VECTOR_PUSH(arena, &voters, *file);
  return hold_vote(selection, root, voters);
}

Str old_roots_find_below(const Selection *selection, size_t root, OldFileList files,
                         OldStore store) {
  const Project *project = selection->project;
  if (project->config.kind == CONFIG_OWN)
    return (Str){0};

  Arena *arena = project->arena;
  OldFileList voters = {0};
  FOR_EACH(const OldFile, file, files.items, files.count)
    if (old_roots_is_nearest(selection, root, file->place) && is_gone(arena, file))
      VECTOR_PUSH(arena, &voters, *file);

  Str before = hold_vote(selection, root, voters);
  Str now = selection->root_places.items[root];
  Str top = project->config.folder;
  bool has_moved = before.size > now.size && old_modules_had(arena, store, top, before) &&
                   !old_modules_had(arena, store, top, now);
  return has_moved ? before : (Str){0};
}
