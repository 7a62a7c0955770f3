// The standard streams, without stdio: its buffers and locks would only add to start-up.
#include "os/terminal.h"

#include "os/file.h"

#include <stdlib.h>
#include <unistd.h>

static int descriptor_of(Stream stream) {
  return stream == STREAM_OUTPUT ? STDOUT_FILENO : STDERR_FILENO;
}

int terminal_write(Stream stream, Str bytes) {
  return file_write(descriptor_of(stream), bytes);
}

bool terminal_is_attached(Stream stream) {
  return isatty(descriptor_of(stream));
}

const char *terminal_variable(const char *name) {
  const char *value = getenv(name);
  return value ? value : "";
}
