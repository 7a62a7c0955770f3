// The folder may be a copy of the current one, of the only path given, of a root, or of a folder
// above a root. With -I proto, "old" is a copy of "." if it holds proto/shop/a.proto, and a copy of
// "proto" if it holds shop/a.proto.
// Each reading is tried on a sample of the old files, and the one that fits the most wins.
#include "project/old_folder.h"

#include "os/file.h"

typedef struct Guess {
  Arena *arena;
  const Selection *selection;
  StrMap input_shapes;
} Guess;

static Str name_under_any_root(const Guess *g, Str place) {
  Str name = {0};
  for (size_t root = 0; root < g->selection->root_places.count && !name.data; root++)
    name = selection_name_of(g->selection, root, place);
  return name;
}

// A file keeps its depth and its last name when a folder above it is renamed.
static Str shape_of(Arena *arena, Str name) {
  size_t depth = 0;
  FOR_EACH(const char, c, name.data, name.size)
    depth += *c == '/';
  return str_format(arena, "%zu %.*s", depth, STR_ARG(path_name(name)));
}

// How well `folder` passes for an old copy of `original`: first by the files that both have, then
// by those that have an input's shape, and then by those that the call would cover.
static uint64_t count_matches(const Guess *g, Str folder, PathList paths, Str original) {
  enum {
    MOST_SAMPLES = 128,
    SAME_SHAPE = MOST_SAMPLES + 1,
    SAME_PLACE = SAME_SHAPE * (SAME_SHAPE + 1)
  };
  uint64_t score = 0;
  for (size_t i = 0; i < paths.count; i += paths.count / MOST_SAMPLES + 1) {
    Str place = path_rebase(g->arena, paths.items[i], folder, original);
    Str name = place.data ? name_under_any_root(g, place) : place;
    if (!name.data)
      continue;

    if (file_status(place.data).kind == FILE_REGULAR)
      score += SAME_PLACE;
    else if (str_map_get(&g->input_shapes, shape_of(g->arena, name)))
      score += SAME_SHAPE;
    if (selection_path_of(g->selection, place))
      score++;
  }
  return score;
}

Str old_folder_find_original(const Selection *selection, Str folder, PathList paths) {
  Guess *g = &(Guess){.arena = selection->project->arena, .selection = selection};
  const Compiler *present = selection->project->compiler;
  FOR_EACH(const Input, input, present->inputs.items, present->inputs.count)
    str_map_add(g->arena, &g->input_shapes, shape_of(g->arena, input->name), input);

  PathList candidates = {0};
  VECTOR_PUSH(g->arena, &candidates, selection->current_folder);
  FOR_EACH(const Str, root, selection->root_places.items, selection->root_places.count)
    for (Str place = *root; place.size && place.size != STR_NOT_FOUND;
         place.size = str_find_last_byte(place, '/'))
      VECTOR_PUSH(g->arena, &candidates, place);
  if (selection->paths.count == 1)
    VECTOR_PUSH(g->arena, &candidates, selection->paths.items->place);

  StrMap tried = {0};
  Str best = selection->current_folder;
  uint64_t best_score = 0;
  FOR_EACH(const Str, place, candidates.items, candidates.count) {
    uint64_t score =
        str_map_add(g->arena, &tried, *place, place) ? 0 : count_matches(g, folder, paths, *place);
    if (score > best_score) {
      best = *place;
      best_score = score;
    }
  }
  return best;
}
