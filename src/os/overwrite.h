// Writing over a file where it is, for one that a new file cannot replace: it has hard links, or a
// read-only folder, or is mounted by itself. A full disk leaves the old bytes whole.
#pragma once

#include "base/str.h"

// Whether the limit on file sizes lets this many bytes be written.
bool overwrite_is_allowed(size_t size);

// These return 0 or an errno value. The file must exist. With `flushes`, they wait for the disk.
int overwrite_with_bytes(const char *path, Str bytes, bool flushes);
int overwrite_with_file(const char *path, const char *source, bool flushes);
