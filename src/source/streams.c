// A list that only grows, and so needs no lock.
#include "source/streams.h"

#include "base/scan.h"

#include <stdlib.h>

struct StreamText {
  StreamText *next;
  Str path, bytes; // In `storage`.
  char storage[];
};

Str streams_find(const StreamMemory *memory, Str path) {
  FOR_EACH_LINKED(const StreamText, text, atomic_load(&memory->newest))
    if (str_equal(text->path, path))
      return text->bytes;
  return (Str){0};
}

Str streams_add(StreamMemory *memory, Arena *arena, Str path, Str bytes) {
  StreamText *text = calloc(1, sizeof *text + path.size + bytes.size + SCAN_PADDING);
  if (!text)
    arena_exhausted(arena);

  text->path = (Str){memcpy(text->storage, path.data, path.size), path.size};
  text->bytes = (Str){memcpy(text->storage + path.size, bytes.data, bytes.size), bytes.size};

  text->next = atomic_load(&memory->newest);
  while (!atomic_compare_exchange_weak(&memory->newest, &text->next, text))
    continue;
  return text->bytes;
}

void streams_free(StreamMemory *memory) {
  for (StreamText *text = atomic_exchange(&memory->newest, NULL), *next; text; text = next) {
    next = text->next;
    free(text);
  }
}
