// The standard streams, the arguments and the environment. All text is UTF-8, and no line end is
// ever translated.
#pragma once

#include "base/str.h"

typedef enum Stream { STREAM_OUTPUT, STREAM_ERRORS } Stream;

// Writes all of the bytes, unbuffered. Returns 0 or an errno value.
int terminal_write(Stream stream, Str bytes);

// Reads what standard input has, up to `*size` bytes, and sets `*size` to how many: 0 at its end.
// Returns 0, ETIMEDOUT if nothing came within `milliseconds` (-1: no limit), or another errno
// value.
int terminal_read(char *bytes, size_t *size, int milliseconds);

// Whether a person is likely to be reading.
bool terminal_is_attached(Stream stream);

// An environment variable; "" if it is not set.
const char *terminal_variable(const char *name);

// main()'s arguments in UTF-8, which on Windows they are not. NULL if memory has run out.
char **terminal_arguments(int *count, char **given);
