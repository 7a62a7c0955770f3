// Listing a folder into an arena.
#include "os/folder.h"

#include "os/native.h"

typedef struct Reading {
  Arena *arena;
  Listing *listing;
  Folder *folder;
  int error;
} Reading;

static void read_entries(void *context) {
  Reading *reading = context;
  for (;;) {
    FolderEntry entry = {.kind = FILE_MISSING};
    reading->error = native_listing_next(reading->listing, &entry);
    if (reading->error || !entry.name.data)
      return;
    if (str_is(entry.name, ".") || str_is(entry.name, ".."))
      continue;

    entry.name = str_copy(reading->arena, entry.name);
    VECTOR_PUSH(reading->arena, &reading->folder->entries, entry);
  }
}

int folder_read(Arena *arena, const char *path, Folder *folder) {
  *folder = (Folder){0};
  Reading reading = {.arena = arena, .folder = folder};
  int error = native_listing_open(path, folder, &reading.listing);
  if (error)
    return error;

  bool had_memory = arena_guard(arena, read_entries, &reading);
  native_listing_close(reading.listing);
  if (!had_memory)
    arena_exhausted(arena);
  return reading.error;
}
