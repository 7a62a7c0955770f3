// What the writers of the formats share.
#include "diag/writer.h"

#include "base/path.h"
#include "os/folder.h"

// A file that was deleted has a path too. Not so "git:main:a.proto", or a built-in file.
static bool has_real_path(const Source *source) {
  if (source->origin == ORIGIN_DISK)
    return true;
  return source->path != source->name.data && !strchr(source->path, ':');
}

static Str find_repository_path(Arena *arena, const Printing *printing, Str path) {
  Str place = path_absolute(arena, printing->current_folder, path);
  if (!path_is_absolute(path) || path_is_within(place, printing->top))
    return path_between(arena, printing->top, place);

  // An absolute path may lead into the repository through a link.
  place = folder_resolve(arena, path.data);
  bool is_inside = place.data && path_is_within(place, printing->top);
  return is_inside ? path_between(arena, printing->top, place) : path;
}

Str repository_path_of(Writer *w, const Diagnostic *diagnostic) {
  Arena *arena = w->out.arena;
  const Source *source = diagnostic->source;
  if (!w->printing->top.data || !has_real_path(source))
    return path_of(diagnostic);

  void **known = int_map_slot(arena, &w->repository_paths, (uintptr_t)source);
  if (!*known) {
    Str path = find_repository_path(arena, w->printing, path_of(diagnostic));
    *known = (void *)str_copy(arena, path).data;
  }
  return str_from(*known);
}

// FNV-1a, with a zero byte after each part.
uint64_t stable_hash(const Str *parts, size_t count) {
  const uint64_t prime = UINT64_C(0x100000001b3);
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  FOR_EACH(const Str, part, parts, count) {
    FOR_EACH(const char, byte, part->data, part->size)
      hash = (hash ^ (uint8_t)*byte) * prime;
    hash *= prime;
  }
  return hash;
}

size_t count_occurrence(Writer *w, uint64_t hash) {
  void **slot = int_map_slot(w->out.arena, &w->occurrences, hash);
  if (!*slot)
    *slot = ARENA_NEW(w->out.arena, size_t);
  size_t *count = *slot;
  return ++*count;
}
