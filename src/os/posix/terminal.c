// The standard streams, without stdio: its buffers and locks would only add to start-up.
#include "os/terminal.h"

#include "os/file.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

static int descriptor_of(Stream stream) {
  return stream == STREAM_OUTPUT ? STDOUT_FILENO : STDERR_FILENO;
}

int terminal_write(Stream stream, Str bytes) {
  return file_write(descriptor_of(stream), bytes);
}

int terminal_read(char *bytes, size_t *size, int milliseconds) {
  for (;;) {
    int ready = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, milliseconds);
    if (ready == 0)
      return ETIMEDOUT;

    ssize_t got = ready > 0 ? read(STDIN_FILENO, bytes, *size) : -1;
    if (got >= 0) {
      *size = (size_t)got;
      return 0;
    }
    if (errno != EINTR && errno != EAGAIN)
      return errno;
  }
}

bool terminal_is_attached(Stream stream) {
  return isatty(descriptor_of(stream));
}

const char *terminal_variable(const char *name) {
  const char *value = getenv(name);
  return value ? value : "";
}

char **terminal_arguments(int *count, char **given) { // NOLINT(readability-non-const-parameter)
  (void)count;
  return given;
}
