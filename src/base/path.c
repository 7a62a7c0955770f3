// Joining, cleaning and relating paths.
#include "base/path.h"

#include "base/buffer.h"

static Str concatenate(Arena *arena, Str folder, bool has_slash, Str name) {
  Buffer path = {.arena = arena, .capacity = folder.size + name.size + 3};
  path.data = arena_alloc(arena, path.capacity);
  buffer_append(&path, folder);
  if (has_slash && folder.size && name.size)
    buffer_push(&path, '/');
  buffer_append(&path, name);
  return buffer_finish(&path);
}

Str path_join(Arena *arena, Str folder, Str name) {
  return concatenate(arena, folder, !str_ends_with(folder, STR("/")), name);
}

Str path_clean(Arena *arena, Str path) {
  char *clean = arena_alloc(arena, path.size + 2);
  size_t size = 0;
  if (str_starts_with(path, STR("/")))
    clean[size++] = '/';
  for (Str rest = path, part; str_split(&rest, '/', &part);) {
    if (!part.size || str_is(part, "."))
      continue;
    memcpy(clean + size, part.data, part.size);
    size += part.size;
    clean[size++] = '/';
  }
  if (size > 1 && !str_ends_with(path, STR("/")))
    size--;
  clean[size] = '\0';
  return (Str){clean, size};
}

static bool has_parent_part(Str path) {
  for (Str part; str_has_byte(path, '.') && str_split(&path, '/', &part);)
    if (str_is(part, ".."))
      return true;
  return false;
}

Str path_rebase(Arena *arena, Str path, Str from, Str to) {
  if (!str_starts_with(path, from))
    return (Str){0};
  Str rest = str_drop(path, from.size);
  if (str_starts_with(rest, STR("/"))) {
    if (!from.size)
      return (Str){0};
    rest = str_drop(rest, 1);
  } else if (from.size && rest.size && !str_ends_with(from, STR("/"))) {
    return (Str){0};
  }
  // A slash at the end of `to` is doubled, as it is in protoc's dependency files.
  return has_parent_part(rest) ? (Str){0} : concatenate(arena, to, true, rest);
}

bool path_is_within(Str path, Str folder) {
  return str_starts_with(path, folder) &&
         (path.size == folder.size || path.data[folder.size] == '/');
}

Str path_absolute(Arena *arena, Str base, Str path) {
  Buffer place = {.arena = arena};
  if (!str_starts_with(path, STR("/")))
    buffer_append(&place, base);
  for (Str part; str_split(&path, '/', &part);) {
    if (str_is(part, "..")) {
      place.size = path_folder(buffer_view(&place)).size;
    } else if (part.size && !str_is(part, ".")) {
      buffer_push(&place, '/');
      buffer_append(&place, part);
    }
  }
  return buffer_finish(&place);
}

Str path_between(Arena *arena, Str from, Str to) {
  Buffer way = {.arena = arena};
  for (; !path_is_within(to, from); from = path_folder(from))
    buffer_append_text(&way, "/..");
  buffer_append(&way, str_drop(to, from.size));
  return str_drop(buffer_finish(&way), way.size > 0);
}
