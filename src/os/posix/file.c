// Reading and writing bytes with POSIX calls.
#include "os/file.h"

#include "base/buffer.h"
#include "base/scan.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STREAM_CHUNK_SIZE = 64 * 1024, NANOSECONDS_PER_SECOND = 1000000000 };

FileStatus file_status(const char *path) {
  struct stat info;
  if (stat(path, &info) != 0)
    return (FileStatus){.kind = FILE_MISSING};
  FileKind kind = S_ISDIR(info.st_mode) ? FILE_FOLDER : FILE_OTHER;
  return (FileStatus){S_ISREG(info.st_mode) ? FILE_REGULAR : kind, (uint64_t)info.st_size,
                      (uint64_t)info.st_dev, (uint64_t)info.st_ino,
                      (int64_t)info.st_mtim.tv_sec * NANOSECONDS_PER_SECOND + info.st_mtim.tv_nsec};
}

// Whether a failed read or write is worth trying again. Some callers, Node.js among them, pass on
// non-blocking pipes, so this waits until such a one is ready.
static bool may_retry(int descriptor, short event) {
  if (errno != EAGAIN)
    return errno == EINTR;
  (void)poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
  return true;
}

typedef struct Reading {
  Arena *arena;
  int descriptor;
  size_t known_size, size_limit;
  FileContents *contents;
  int error;
} Reading;

static int read_all(const Reading *reading) {
  struct stat info = {.st_mode = S_IFREG, .st_size = (off_t)reading->known_size};
  if (!reading->known_size && fstat(reading->descriptor, &info) != 0)
    return errno;
  if (S_ISDIR(info.st_mode))
    return EISDIR;
  size_t expected = S_ISREG(info.st_mode) ? (size_t)info.st_size : 0;
  if (expected > reading->size_limit)
    return EFBIG;

  Buffer bytes = {.arena = reading->arena};
  for (size_t wanted = expected ? expected + 1 : STREAM_CHUNK_SIZE;; wanted = STREAM_CHUNK_SIZE) {
    char *at = buffer_reserve(&bytes, wanted + SCAN_PADDING);
    ssize_t got = read(reading->descriptor, at, bytes.capacity - bytes.size - SCAN_PADDING - 1);
    if (got < 0 && may_retry(reading->descriptor, POLLIN))
      continue;
    if (got < 0)
      return errno;
    bytes.size += (size_t)got;
    if (bytes.size > reading->size_limit)
      return EFBIG;
    // Asking for more than the size and getting just that shows the end without another call.
    if (got == 0 || bytes.size == expected)
      break;
  }
  memset(bytes.data + bytes.size, 0, SCAN_PADDING);
  *reading->contents = (FileContents){buffer_view(&bytes), S_ISREG(info.st_mode)};
  return 0;
}

static void run_reading(void *context) {
  Reading *reading = context;
  reading->error = read_all(reading);
}

int file_read_sized(Arena *arena, const char *path, size_t size, size_t size_limit,
                    FileContents *contents) {
  Reading reading = {arena, open(path, O_RDONLY | O_CLOEXEC), size, size_limit, contents, 0};
  if (reading.descriptor < 0)
    return errno;
  bool had_memory = arena_guard(arena, run_reading, &reading);
  close(reading.descriptor);
  if (!had_memory)
    arena_exhausted(arena);
  return reading.error;
}

int file_read(Arena *arena, const char *path, size_t size_limit, FileContents *contents) {
  return file_read_sized(arena, path, 0, size_limit, contents);
}

int file_read_standard_input(Arena *arena, size_t size_limit, FileContents *contents) {
  return read_all(&(Reading){arena, STDIN_FILENO, 0, size_limit, contents, 0});
}

// Opening a named pipe would wait for a writer, and would be noticed by one.
static int open_if_regular(const char *path, uint64_t *size) {
  FileStatus status = file_status(path);
  *size = status.size;
  return status.kind == FILE_REGULAR ? open(path, O_RDONLY | O_CLOEXEC) : -1;
}

bool file_holds(const char *path, Str bytes) {
  uint64_t size;
  int descriptor = open_if_regular(path, &size);
  if (descriptor < 0)
    return false;

  bool is_same = size == bytes.size;
  while (is_same && bytes.size) {
    char chunk[STREAM_CHUNK_SIZE];
    ssize_t got = read(descriptor, chunk, sizeof chunk);
    is_same = got > 0 && str_starts_with(bytes, (Str){chunk, (size_t)got});
    if (is_same)
      bytes = str_drop(bytes, (size_t)got);
  }

  close(descriptor);
  return is_same;
}

size_t file_read_start(const char *path, char *bytes, size_t size) {
  uint64_t ignored;
  int descriptor = open_if_regular(path, &ignored);
  if (descriptor < 0)
    return 0;

  ssize_t got = read(descriptor, bytes, size);
  close(descriptor);
  return got > 0 ? (size_t)got : 0;
}

int file_touch(const char *path) {
  return errno_unless(utimensat(AT_FDCWD, path, NULL, 0) == 0);
}

int file_remove(const char *path) {
  return errno_unless(unlink(path) == 0);
}

int file_write(int descriptor, Str bytes) {
  while (bytes.size) {
    ssize_t written = write(descriptor, bytes.data, MIN(bytes.size, (size_t)INT32_MAX));
    if (written >= 0)
      bytes = str_drop(bytes, (size_t)written);
    else if (!may_retry(descriptor, POLLOUT))
      return errno;
  }
  return 0;
}

int file_flush(int descriptor) {
  // Some file systems have nothing to flush, and say so.
  return errno_unless(fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP);
}

const char *file_error_text(Arena *arena, int error) {
  if (error == FILE_HAS_CHANGED)
    return "it has changed since it was read; nothing was written, so run this again";

  char text[128];
  if (strerror_r(error, text, sizeof text) != 0)
    return str_format(arena, "system error %d", error).data;
  return str_copy(arena, str_from(text)).data;
}
