// Overwriting in an order that a full disk cannot spoil.
#include "os/overwrite.h"

#include "os/native.h"

#include <stdlib.h>

static int write_at(int descriptor, size_t offset, Str bytes) {
  int error = native_seek(descriptor, offset);
  return error ? error : file_write(descriptor, bytes);
}

// What lies past the old end is written first. If there is no room for it, the old bytes are whole.
static int overwrite_descriptor(int descriptor, Str bytes) {
  FileStatus old;
  int error = native_describe(descriptor, &old);
  if (error)
    return error;

  size_t shared = (size_t)MIN(old.size, bytes.size);
  error = write_at(descriptor, shared, str_drop(bytes, shared));
  if (!error)
    error = write_at(descriptor, 0, str_take(bytes, shared));

  int cutting_error = native_truncate(descriptor, error ? old.size : bytes.size);
  return error ? error : cutting_error;
}

bool overwrite_is_allowed(size_t size) {
  return size <= native_file_size_limit();
}

int overwrite_with_bytes(const char *path, Str bytes, bool flushes) {
  if (!overwrite_is_allowed(bytes.size))
    return EFBIG;

  int descriptor;
  int error = native_open(path, ACCESS_WRITE, &descriptor);
  if (error)
    return error;

  error = overwrite_descriptor(descriptor, bytes);
  if (!error && flushes)
    error = file_flush(descriptor);

  int closing_error = native_close(descriptor);
  return error ? error : closing_error;
}

int overwrite_with_file(const char *path, const char *source, bool flushes) {
  FileStatus status = file_status(source);
  if (status.kind != FILE_REGULAR)
    return ENOENT;

  size_t size = (size_t)status.size;
  char *bytes = malloc(size + 1);
  if (!bytes)
    return ENOMEM;

  bool is_whole = file_read_start(source, bytes, size) == size;
  int error = is_whole ? overwrite_with_bytes(path, (Str){bytes, size}, flushes) : EIO;
  free(bytes);
  return error;
}
