// Where a file stands: its folder, and its package statement.
#pragma once

#include "base/path.h"
#include "lint/rule.h"

// The folder in its import name; "." at the top of a root.
static inline Str file_folder(const File *file) {
  return path_or_dot(path_folder(file->base.name));
}

static inline bool file_has_package(const File *file) {
  return file->package->full_name.size > 0;
}

static inline Span file_package_place(const File *file) {
  return file_has_package(file) ? file->package_span : FILE_START;
}
