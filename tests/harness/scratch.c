// Files and folders for tests, with POSIX calls.
#include "harness/scratch.h"

#include "base/sort.h"
#include "os/file.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void harness_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
  exit(2);
}

void harness_require(bool worked, const char *path) {
  if (!worked)
    harness_fail("%s: %s", path, strerror(errno));
}

const char *scratch_create(Arena *arena) {
  const char *base = getenv("TMPDIR");
  char pattern[PATH_MAX];
  snprintf(pattern, sizeof pattern, "%s/cproto-test-XXXXXX", base && *base ? base : "/tmp");
  char *path = arena_alloc(arena, PATH_MAX);
  harness_require(mkdtemp(pattern) && realpath(pattern, path), pattern);
  return path;
}

typedef struct Entry {
  Str path;
  mode_t mode;
} Entry;

typedef VECTOR(Entry) EntryList;

// A folder comes after what it holds.
static void list_entries(Arena *arena, const char *folder, EntryList *entries) {
  DIR *stream = opendir(folder);
  if (!stream)
    harness_fail("%s: %s", folder, strerror(errno));
  for (const struct dirent *item; (item = readdir(stream));) {
    if (strcmp(item->d_name, ".") == 0 || strcmp(item->d_name, "..") == 0)
      continue;
    Str path = str_format(arena, "%s/%s", folder, item->d_name);
    struct stat info;
    harness_require(lstat(path.data, &info) == 0, path.data);
    if (S_ISDIR(info.st_mode))
      list_entries(arena, path.data, entries);
    VECTOR_PUSH(arena, entries, (Entry){path, info.st_mode});
  }
  closedir(stream);
}

void scratch_remove(Arena *arena, const char *folder) {
  EntryList entries = {0};
  list_entries(arena, folder, &entries);
  FOR_EACH(const Entry, entry, entries.items, entries.count) {
    const char *path = entry->path.data;
    harness_require((S_ISDIR(entry->mode) ? rmdir(path) : unlink(path)) == 0, path);
  }
  harness_require(rmdir(folder) == 0, folder);
}

void scratch_make_parents(Arena *arena, const char *path) {
  size_t slash = str_find_last_byte(str_from(path), '/');
  if (slash == STR_NOT_FOUND || slash == 0)
    return;
  const char *parent = str_copy(arena, (Str){path, slash}).data;
  if (file_status(parent).kind == FILE_FOLDER)
    return;
  scratch_make_parents(arena, parent);
  harness_require(mkdir(parent, 0777) == 0 || errno == EEXIST, parent);
}

void scratch_write(Arena *arena, const char *path, Str bytes) {
  scratch_make_parents(arena, path);
  FILE *file = fopen(path, "wb");
  if (!file)
    harness_fail("%s: %s", path, strerror(errno));
  harness_require(!bytes.size || fwrite(bytes.data, bytes.size, 1, file) == 1, path);
  harness_require(fclose(file) == 0, path);
}

Str scratch_read(Arena *arena, const char *path) {
  FileContents contents;
  int error = file_read(arena, path, INT_MAX, &contents);
  if (error)
    harness_fail("%s: %s", path, strerror(error));
  return contents.bytes;
}

static int compare_names(const void *a, const void *b) {
  return str_compare(*(const Str *)a, *(const Str *)b);
}

StrList scratch_list(Arena *arena, const char *folder) {
  EntryList entries = {0};
  list_entries(arena, folder, &entries);
  StrList names = {0};
  FOR_EACH(const Entry, entry, entries.items, entries.count)
    if (S_ISREG(entry->mode))
      VECTOR_PUSH(arena, &names, str_drop(entry->path, strlen(folder) + 1));
  SORT(arena, names.items, names.count, compare_names);
  return names;
}
