// An entry is a file called KEY.cproto-cache. It is written under another name and then renamed, so
// no reader meets half of one, and no lock is needed. Its time of modification says when it was
// last used.
#include "generate/cache.h"

#include "base/sort.h"
#include "generate/cache_entry.h"
#include "generate/location.h"
#include "os/clock.h"
#include "os/folder.h"

#define ENTRY_ENDING ".cproto-cache"

static const char *entry_path(Arena *arena, const CacheSettings *cache, const Digest *key) {
  Str name = str_format(arena, "%s" ENTRY_ENDING, digest_text(arena, key).data);
  return path_join(arena, cache->folder, name).data;
}

bool cache_find(Arena *arena, const CacheSettings *cache, const Digest *key, Answer *answer) {
  const char *path = entry_path(arena, cache, key);
  FileStatus status = file_status(path);
  FileContents contents;
  if (status.kind != FILE_REGULAR ||
      file_read_sized(arena, path, (size_t)status.size, INT32_MAX, &contents) != 0 ||
      !cache_entry_read(arena, contents.bytes, key, answer))
    return false;

  file_touch(path);
  return true;
}

void cache_store(Arena *arena, const CacheSettings *cache, const Digest *key,
                 const Answer *answer) {
  const char *path = entry_path(arena, cache, key);
  Str header = cache_entry_header(arena, key, answer);
  if (header.size + answer->result.size + answer->messages.size > cache->size_limit)
    return;

  // What has the name now is damaged, and may be a link or a pipe that must not be written to.
  int error = file_remove(path);
  if (error && error != ENOENT)
    return;

  OutputBatch batch = {.arena = arena};
  location_make_parents(&batch, str_from(path));
  Output *output = output_open(&batch, path);
  output_write(output, header);
  output_write(output, answer->result);
  output_write(output, answer->messages);
  output_commit(&batch);
}

typedef struct StoredEntry {
  const char *path;
  FileStatus status;
} StoredEntry;

static int compare_newest_first(const void *a, const void *b) {
  return COMPARE(((const StoredEntry *)b)->status.modified,
                 ((const StoredEntry *)a)->status.modified);
}

// A process that was killed while it wrote an entry has left its temporary file.
static void remove_if_abandoned(const char *path) {
  enum { MILLISECONDS_IN_AN_HOUR = 3600 * 1000, NANOSECONDS_PER_MILLISECOND = 1000 * 1000 };
  if (file_status(path).modified / NANOSECONDS_PER_MILLISECOND <
      clock_date() - MILLISECONDS_IN_AN_HOUR)
    file_remove(path);
}

void cache_trim(Arena *arena, const CacheSettings *cache) {
  Folder folder = {0};
  folder_read(arena, cache->folder.data, &folder);

  // The folder may hold files of the user's too.
  VECTOR(StoredEntry) entries = {0};
  FOR_EACH(const FolderEntry, item, folder.entries.items, folder.entries.count) {
    const char *path = path_join(arena, cache->folder, item->name).data;
    if (str_ends_with(item->name, STR(ENTRY_ENDING)))
      VECTOR_PUSH(arena, &entries, (StoredEntry){path, file_status(path)});
    else if (str_starts_with(item->name, STR(".cproto-")) && str_ends_with(item->name, STR(".tmp")))
      remove_if_abandoned(path);
  }

  SORT(arena, entries.items, entries.count, compare_newest_first);
  uint64_t total = 0;
  FOR_EACH(const StoredEntry, entry, entries.items, entries.count) {
    total += entry->status.size;
    if (total > cache->size_limit)
      file_remove(entry->path);
  }
}
