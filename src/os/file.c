// Reading whole files.
#include "os/file.h"

#include "base/buffer.h"
#include "base/scan.h"
#include "os/native.h"

enum { STREAM_CHUNK_SIZE = 64 * 1024 };

typedef struct Reading {
  Arena *arena;
  int descriptor;
  size_t known_size, size_limit;
  FileContents *contents;
  int error;
} Reading;

static int read_all(const Reading *reading) {
  FileStatus status = {.kind = FILE_REGULAR, .size = reading->known_size};
  int error = reading->known_size ? 0 : native_describe(reading->descriptor, &status);
  if (error)
    return error;
  if (status.kind == FILE_FOLDER)
    return EISDIR;

  bool is_regular = status.kind == FILE_REGULAR;
  if (is_regular && status.size > reading->size_limit)
    return EFBIG;
  size_t expected = is_regular ? (size_t)status.size : 0;

  Buffer bytes = {.arena = reading->arena};
  for (size_t wanted = expected ? expected + 1 : STREAM_CHUNK_SIZE;; wanted = STREAM_CHUNK_SIZE) {
    char *at = buffer_reserve(&bytes, wanted + SCAN_PADDING);
    size_t got = bytes.capacity - bytes.size - SCAN_PADDING - 1;
    error = native_read(reading->descriptor, at, &got);
    if (error)
      return error;

    bytes.size += got;
    if (bytes.size > reading->size_limit)
      return EFBIG;
    // Asking for more than the size and getting just that shows the end without another call.
    if (got == 0 || bytes.size == expected)
      break;
  }

  memset(bytes.data + bytes.size, 0, SCAN_PADDING);
  *reading->contents = (FileContents){buffer_view(&bytes), is_regular};
  return 0;
}

static void run_reading(void *context) {
  Reading *reading = context;
  reading->error = read_all(reading);
}

int file_read_sized(Arena *arena, const char *path, size_t size, size_t size_limit,
                    FileContents *contents) {
  Reading reading = {arena, -1, size, size_limit, contents, 0};
  int error = native_open(path, ACCESS_READ, &reading.descriptor);
  if (error)
    return error;

  bool had_memory = arena_guard(arena, run_reading, &reading);
  native_close(reading.descriptor);
  if (!had_memory)
    arena_exhausted(arena);
  return reading.error;
}

int file_read(Arena *arena, const char *path, size_t size_limit, FileContents *contents) {
  return file_read_sized(arena, path, 0, size_limit, contents);
}

int file_read_standard_input(Arena *arena, size_t size_limit, FileContents *contents) {
  int descriptor = native_standard_descriptor(STANDARD_INPUT);
  return read_all(&(Reading){arena, descriptor, 0, size_limit, contents, 0});
}

// Opening a named pipe would wait for a writer, and would be noticed by one.
static bool open_if_regular(const char *path, uint64_t *size, int *descriptor) {
  FileStatus status = file_status(path);
  *size = status.size;
  return status.kind == FILE_REGULAR && native_open(path, ACCESS_READ, descriptor) == 0;
}

bool file_holds(const char *path, Str bytes) {
  uint64_t size;
  int descriptor;
  if (!open_if_regular(path, &size, &descriptor))
    return false;

  bool is_same = size == bytes.size;
  while (is_same && bytes.size) {
    char chunk[STREAM_CHUNK_SIZE];
    size_t got = sizeof chunk;
    is_same = native_read(descriptor, chunk, &got) == 0 && got &&
              str_starts_with(bytes, (Str){chunk, got});
    if (is_same)
      bytes = str_drop(bytes, got);
  }

  native_close(descriptor);
  return is_same;
}

size_t file_read_start(const char *path, char *bytes, size_t size) {
  uint64_t file_size;
  int descriptor;
  if (!open_if_regular(path, &file_size, &descriptor))
    return 0;

  // One read is made whatever the size, since the files under /proc claim to be empty.
  size_t total = 0;
  for (size_t got = size; native_read(descriptor, bytes + total, &got) == 0; got = size - total) {
    total += got;
    if (!got || total >= MIN(size, file_size))
      break;
  }

  native_close(descriptor);
  return total;
}

const char *file_error_text(Arena *arena, int error) {
  if (error == FILE_HAS_CHANGED)
    return "it has changed since it was read; nothing was written, so run this again";
  if (error == FILE_CLASHES_IN_CASE)
    return "another output differs from it only in case, and here both names mean one file";
  return native_error_text(arena, error);
}
