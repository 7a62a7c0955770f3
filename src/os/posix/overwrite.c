// Overwriting in an order that a full disk cannot spoil.
#include "os/posix/overwrite.h"

#include "os/file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

// What lies past the old end is written first. If there is no room for it, the old bytes are whole.
static int overwrite_descriptor(int descriptor, Str bytes) {
  off_t old_size = lseek(descriptor, 0, SEEK_END);
  if (old_size < 0)
    return errno;
  size_t shared = MIN((size_t)old_size, bytes.size);
  int error = file_write(descriptor, str_drop(bytes, shared));
  if (!error)
    error = errno_unless(lseek(descriptor, 0, SEEK_SET) == 0);
  if (!error)
    error = file_write(descriptor, str_take(bytes, shared));
  bool was_cut = ftruncate(descriptor, error ? old_size : (off_t)bytes.size) == 0;
  return error ? error : errno_unless(was_cut);
}

// This limit stops a write halfway, even over bytes that exist.
bool overwrite_is_allowed(size_t size) {
  struct rlimit limit;
  return getrlimit(RLIMIT_FSIZE, &limit) != 0 || size <= limit.rlim_cur;
}

int overwrite_with_bytes(const char *path, Str bytes, bool flushes) {
  if (!overwrite_is_allowed(bytes.size))
    return EFBIG;

  int descriptor = open(path, O_WRONLY | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  int error = overwrite_descriptor(descriptor, bytes);
  if (!error && flushes)
    error = file_flush(descriptor);
  bool was_closed = close(descriptor) == 0;
  return error ? error : errno_unless(was_closed);
}

int overwrite_with_file(const char *path, const char *source, bool flushes) {
  int descriptor = open(source, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  size_t size = (size_t)lseek(descriptor, 0, SEEK_END);
  void *bytes = size ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0) : NULL;
  int error = bytes == MAP_FAILED ? errno : overwrite_with_bytes(path, (Str){bytes, size}, flushes);
  if (size && bytes != MAP_FAILED)
    munmap(bytes, size);
  close(descriptor);
  return error;
}
