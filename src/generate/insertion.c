// Finding an insertion point, and indenting what goes there.
#include "generate/insertion.h"

// Text goes above the marker's line, unless the marker is in a comment like /* @@... */. As in
// protoc, one that opens the file does not count.
static size_t place_for(Str file, size_t marker) {
  const size_t opener_distance = 3;
  if (marker > opener_distance &&
      str_starts_with(str_drop(file, marker - opener_distance), STR("/*")))
    return marker - opener_distance;
  return marker - str_after_last(str_take(file, marker), '\n').size;
}

static Str indented(Arena *arena, Str text, Str indent) {
  Buffer lines = {.arena = arena};
  for (Str line; text.size && str_split(&text, '\n', &line);) {
    buffer_append(&lines, indent);
    buffer_append(&lines, line);
    buffer_push(&lines, '\n');
  }
  return buffer_finish(&lines);
}

bool insertion_apply(Buffer *file, Str point, Str text, Insertion *insertion) {
  Str old = buffer_finish(file);
  size_t marker =
      str_find(old, str_format(file->arena, "@@protoc_insertion_point(%.*s)", STR_ARG(point)));
  if (marker == STR_NOT_FOUND)
    return false;

  size_t offset = place_for(old, marker);
  Str indent = {old.data + offset, strspn(old.data + offset, " \t")};
  Str lines = indented(file->arena, text, indent);

  buffer_reserve(file, lines.size);
  memmove(file->data + offset + lines.size, file->data + offset, file->size - offset);
  memcpy(file->data + offset, lines.data, lines.size);
  file->size += lines.size;
  *insertion =
      (Insertion){.text = text, .offset = offset, .indent = indent.size, .size = lines.size};
  return true;
}
