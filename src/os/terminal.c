// The standard streams, without stdio: its buffers and locks would only add to start-up.
#include "os/terminal.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

static int descriptor_of(Stream stream) {
  return stream == STREAM_OUTPUT ? STDOUT_FILENO : STDERR_FILENO;
}

int terminal_write_to(int descriptor, Str bytes) {
  while (bytes.size) {
    ssize_t written = write(descriptor, bytes.data, MIN(bytes.size, (size_t)INT32_MAX));
    if (written >= 0)
      bytes = str_drop(bytes, (size_t)written);
    else if (errno == EAGAIN) // Some callers, Node.js among them, pass on non-blocking pipes.
      (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

int terminal_write(Stream stream, Str bytes) {
  return terminal_write_to(descriptor_of(stream), bytes);
}

bool terminal_is_attached(Stream stream) {
  return isatty(descriptor_of(stream));
}

const char *terminal_variable(const char *name) {
  const char *value = getenv(name);
  return value ? value : "";
}
