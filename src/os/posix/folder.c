// Folders with POSIX calls. A Listing is a DIR.
#define _DEFAULT_SOURCE // NOLINT: for d_type, which saves a call for each entry
#include "os/native.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// ---- Listing ----

int native_listing_open(const char *path, Folder *folder, Listing **listing) {
  DIR *stream = opendir(path);
  if (!stream)
    return errno;

  struct stat info;
  if (fstat(dirfd(stream), &info) != 0) {
    int error = errno;
    closedir(stream);
    return error;
  }

  folder->device = (uint64_t)info.st_dev;
  folder->inode = (uint64_t)info.st_ino;
  *listing = (Listing *)stream;
  return 0;
}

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

  FileKind other = S_ISDIR(info.st_mode) ? FILE_FOLDER : FILE_OTHER;
  entry->kind = S_ISREG(info.st_mode) ? FILE_REGULAR : other;
}

int native_listing_next(Listing *listing, FolderEntry *entry) {
  errno = 0;
  const struct dirent *found = readdir((DIR *)listing);
  if (!found)
    return errno;

  entry->name = str_from(found->d_name);
  classify((DIR *)listing, found, entry);
  return 0;
}

void native_listing_close(Listing *listing) {
  closedir((DIR *)listing);
}

bool folder_expand_wildcards(Arena *arena, Str pattern, PathList *paths) {
  (void)arena, (void)pattern, (void)paths;
  return false;
}

Str folder_resolve(Arena *arena, const char *path) {
  char resolved[PATH_MAX];
  return realpath(path, resolved) ? str_copy(arena, str_from(resolved)) : (Str){0};
}

// ---- Making and removing ----

int native_make_folder(const char *path) {
  return errno_unless(mkdir(path, 0777) == 0);
}

int native_make_private_folder(char *path) {
  return errno_unless(mkdtemp(path) != NULL);
}

void native_remove_folder(const char *path) {
  rmdir(path);
}

const char *native_temporary_folder(Arena *arena) {
  (void)arena;
  return "/tmp";
}
