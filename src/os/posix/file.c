// Files with POSIX calls.
#include "os/native.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

enum { NANOSECONDS_PER_SECOND = 1000000000 };

// ---- By path ----

static FileStatus status_of(const struct stat *info) {
  FileKind other = S_ISDIR(info->st_mode) ? FILE_FOLDER : FILE_OTHER;
  return (FileStatus){.kind = S_ISREG(info->st_mode) ? FILE_REGULAR : other,
                      .size = (uint64_t)info->st_size,
                      .device = (uint64_t)info->st_dev,
                      .inode = (uint64_t)info->st_ino,
                      .modified = (int64_t)info->st_mtim.tv_sec * NANOSECONDS_PER_SECOND +
                                  info->st_mtim.tv_nsec};
}

FileStatus file_status(const char *path) {
  struct stat info;
  return stat(path, &info) == 0 ? status_of(&info) : (FileStatus){.kind = FILE_MISSING};
}

int file_touch(const char *path) {
  return errno_unless(utimensat(AT_FDCWD, path, NULL, 0) == 0);
}

int file_remove(const char *path) {
  return errno_unless(unlink(path) == 0);
}

int native_open(const char *path, Access access, int *descriptor) {
  *descriptor = open(path, (access == ACCESS_READ ? O_RDONLY : O_WRONLY) | O_CLOEXEC);
  return errno_unless(*descriptor >= 0);
}

// ---- By descriptor ----

int native_standard_descriptor(StandardStream stream) {
  return (int)stream;
}

int native_close(int descriptor) {
  return errno_unless(close(descriptor) == 0);
}

int native_describe(int descriptor, FileStatus *status) {
  struct stat info;
  if (fstat(descriptor, &info) != 0)
    return errno;
  *status = status_of(&info);
  return 0;
}

// Whether a failed read or write is worth trying again. Some callers, Node.js among them, pass on
// non-blocking pipes, so this waits until such a one is ready.
static bool may_retry(int descriptor, short event) {
  if (errno != EAGAIN)
    return errno == EINTR;
  (void)poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
  return true;
}

// macOS refuses to read or write more at once.
static size_t at_most_2_gib(size_t size) {
  return MIN(size, (size_t)INT32_MAX);
}

int native_read(int descriptor, char *bytes, size_t *size) {
  for (;;) {
    ssize_t got = read(descriptor, bytes, at_most_2_gib(*size));
    if (got >= 0) {
      *size = (size_t)got;
      return 0;
    }
    if (!may_retry(descriptor, POLLIN))
      return errno;
  }
}

int file_write(int descriptor, Str bytes) {
  while (bytes.size) {
    ssize_t written = write(descriptor, bytes.data, at_most_2_gib(bytes.size));
    if (written >= 0)
      bytes = str_drop(bytes, (size_t)written);
    else if (!may_retry(descriptor, POLLOUT))
      return errno;
  }
  return 0;
}

int file_flush(int descriptor) {
#ifdef F_BARRIERFSYNC // On macOS, fsync() alone lets the disk put a rename before the bytes.
  if (fcntl(descriptor, F_BARRIERFSYNC) == 0)
    return 0;
#endif
  // Some file systems have nothing to flush, and say so.
  return errno_unless(fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP);
}

int native_seek(int descriptor, uint64_t offset) {
  return errno_unless(lseek(descriptor, (off_t)offset, SEEK_SET) >= 0);
}

int native_truncate(int descriptor, uint64_t size) {
  return errno_unless(ftruncate(descriptor, (off_t)size) == 0);
}

// ---- The rest ----

uint64_t native_file_size_limit(void) {
  struct rlimit limit;
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 ? (uint64_t)limit.rlim_cur : UINT64_MAX;
}

const char *native_error_text(Arena *arena, int error) {
  char text[128];
  if (strerror_r(error, text, sizeof text) != 0)
    return str_format(arena, "system error %d", error).data;
  return str_copy(arena, str_from(text)).data;
}
