// The standard streams and the environment.
#pragma once

#include "base/str.h"

typedef enum Stream { STREAM_OUTPUT, STREAM_ERRORS } Stream;

// Writes all of the bytes, unbuffered. Returns 0 or an errno value.
int terminal_write(Stream stream, Str bytes);

// Whether a person is likely to be reading.
bool terminal_is_attached(Stream stream);

// An environment variable; "" if it is not set.
const char *terminal_variable(const char *name);
