// Finding, creating and swapping the files that outputs go to, with POSIX calls.
#define _GNU_SOURCE // NOLINT: for syscall()
#include "base/path.h"
#include "os/native_target.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/syscall.h>
#endif

enum { MOST_LINKS = 40 };

// ---- Finding ----

// The open descriptor that a name such as /dev/stdout stands for, or -1.
static int descriptor_named(const char *path) {
  if (strcmp(path, "/dev/stdout") == 0)
    return STDOUT_FILENO;
  if (strcmp(path, "/dev/stderr") == 0)
    return STDERR_FILENO;

  Str folder = path_through_last_slash(str_from(path));
  if (!str_is(folder, "/dev/fd/") && !str_is(folder, "/proc/self/fd/"))
    return -1;

  char *end;
  long number = strtol(path + folder.size, &end, 10);
  return end != path + folder.size && !*end && number >= 0 && number <= INT_MAX ? (int)number : -1;
}

// Links under /proc lead to open files, whatever their text says.
static bool names_open_file(const char *path) {
  return descriptor_named(path) >= 0 ||
         (str_starts_with(str_from(path), STR("/proc/")) &&
          str_ends_with(path_through_last_slash(str_from(path)), STR("/fd/")));
}

// Moves the path along symbolic links, and describes what is there. ENOENT means a free name.
static int follow_links(Arena *arena, Target *target, struct stat *info) {
  for (int hops = 0; hops < MOST_LINKS; hops++) {
    if (names_open_file(target->path)) {
      *info = (struct stat){.st_mode = S_IFIFO};
      return 0;
    }
    if (lstat(target->path, info) != 0)
      return errno;
    if (!S_ISLNK(info->st_mode))
      return 0;

    // The system may forbid following a stranger's link in a shared folder.
    if (stat(target->path, info) != 0 && errno != ENOENT)
      return errno;

    char text[PATH_MAX];
    ssize_t size = readlink(target->path, text, sizeof text);
    if (size <= 0)
      return size ? errno : EINVAL;
    Str folder = text[0] == '/' ? STR("") : path_through_last_slash(str_from(target->path));
    target->path = str_format(arena, "%.*s%.*s", STR_ARG(folder), (int)size, text).data;
  }
  return ELOOP;
}

int target_find(Arena *arena, const char *path, Target *target) {
  *target = (Target){.path = path, .kind = TARGET_FREE};
  struct stat info;
  int error = follow_links(arena, target, &info);
  if (error)
    return error == ENOENT ? 0 : error;

  if (!S_ISREG(info.st_mode)) {
    target->kind = TARGET_STREAM;
    return 0;
  }

  *target = (Target){target->path, info.st_nlink > 1 ? TARGET_LINKED : TARGET_FILE, info.st_mode,
                     info.st_uid, info.st_gid};
  return errno_unless(access(target->path, W_OK) == 0);
}

// ---- Opening ----

// A descriptor is shared, not opened again, so that `>> file` appends and a socket works.
int target_open_stream(const Target *target, int *descriptor) {
  int named = descriptor_named(target->path);
  *descriptor = named >= 0 ? fcntl(named, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
                           : open(target->path, O_WRONLY | O_TRUNC | O_NOCTTY | O_CLOEXEC);
  return errno_unless(*descriptor >= 0);
}

int target_open_temporary(const Target *target, const char *temporary, int *descriptor) {
  mode_t mode = (mode_t)(target->kind == TARGET_FREE ? 0666 : target->mode & 0777);
  *descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  return errno_unless(*descriptor >= 0);
}

// ---- Putting in place ----

// Swaps two names in one step. Another gain over rename() is that ext4 does not start to flush the
// new file for it.
static bool exchange_at_once(const char *a, const char *b) {
#if defined(SYS_renameat2)
  enum { EXCHANGE_FLAG = 2 }; // RENAME_EXCHANGE, which not every C library has.
  return syscall(SYS_renameat2, AT_FDCWD, a, AT_FDCWD, b, EXCHANGE_FLAG) == 0;
#elif defined(RENAME_SWAP)
  return renamex_np(a, b, RENAME_SWAP) == 0;
#else
  (void)a, (void)b;
  errno = ENOSYS;
  return false;
#endif
}

// For the BSDs, and for file systems such as NFS. A second name keeps the old file while the new
// one is renamed over it, so the target is never missing.
static bool exchange_through_link(const char *target, const char *temporary) {
  char spare[PATH_MAX];
  if ((size_t)snprintf(spare, sizeof spare, "%s~", temporary) >= sizeof spare ||
      link(target, spare) != 0)
    return false;

  bool is_replaced = rename(temporary, target) == 0;
  if (!is_replaced || rename(spare, temporary) != 0)
    unlink(spare);
  return is_replaced;
}

bool target_exchange(const Target *target, const char *temporary) {
  if (exchange_at_once(temporary, target->path))
    return true;

  bool is_unsupported = errno == EINVAL || errno == ENOSYS || errno == ENOTSUP;
  return is_unsupported && exchange_through_link(target->path, temporary);
}

int target_rename_onto(const Target *target, const char *temporary) {
  return errno_unless(rename(temporary, target->path) == 0);
}
