// Folders with POSIX calls.
#define _DEFAULT_SOURCE  // NOLINT: for d_type, which saves a call for each entry
#define _DARWIN_C_SOURCE // NOLINT: the same
#include "os/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct Listing {
  Arena *arena;
  DIR *stream;
  Folder *folder;
  int error;
} Listing;

static void classify(DIR *stream, const struct dirent *found, FolderEntry *entry) {
#ifdef DT_REG
  if (found->d_type == DT_REG || found->d_type == DT_DIR) {
    entry->kind = found->d_type == DT_REG ? FILE_REGULAR : FILE_FOLDER;
    return;
  }
#endif
  struct stat info;
  if (fstatat(dirfd(stream), found->d_name, &info, AT_SYMLINK_NOFOLLOW) != 0)
    return;
  entry->is_link = S_ISLNK(info.st_mode);
  if (entry->is_link && fstatat(dirfd(stream), found->d_name, &info, 0) != 0)
    return;
  entry->kind = S_ISDIR(info.st_mode) ? FILE_FOLDER : FILE_OTHER;
  if (S_ISREG(info.st_mode))
    entry->kind = FILE_REGULAR;
}

static int list_entries(const Listing *listing) {
  struct stat info;
  if (fstat(dirfd(listing->stream), &info) != 0)
    return errno;
  *listing->folder = (Folder){.device = (uint64_t)info.st_dev, .inode = (uint64_t)info.st_ino};
  for (;;) {
    errno = 0;
    const struct dirent *found = readdir(listing->stream);
    if (!found)
      return errno;
    Str name = str_from(found->d_name);
    if (str_is(name, ".") || str_is(name, ".."))
      continue;
    FolderEntry entry = {.name = str_copy(listing->arena, name), .kind = FILE_MISSING};
    classify(listing->stream, found, &entry);
    VECTOR_PUSH(listing->arena, &listing->folder->entries, entry);
  }
}

static void run_listing(void *context) {
  Listing *listing = context;
  listing->error = list_entries(listing);
}

int folder_read(Arena *arena, const char *path, Folder *folder) {
  Listing listing = {arena, opendir(path), folder, 0};
  if (!listing.stream)
    return errno;
  bool had_memory = arena_guard(arena, run_listing, &listing);
  closedir(listing.stream);
  if (!had_memory)
    arena_exhausted(arena);
  return listing.error;
}

Str folder_resolve(Arena *arena, const char *path) {
  char resolved[PATH_MAX];
  return realpath(path, resolved) ? str_copy(arena, str_from(resolved)) : (Str){0};
}
