// Where a file stands: its folder, and its package statement.
#pragma once

#include "lint/rule.h"

// The folder in its import name; "." at the top of a root.
static inline Str file_folder(const File *file) {
  size_t slash = str_find_last_byte(file->base.name, '/');
  return slash == STR_NOT_FOUND ? STR(".") : str_take(file->base.name, slash);
}

static inline bool file_has_package(const File *file) {
  return file->package->full_name.size > 0;
}

static inline Span file_package_place(const File *file) {
  return file_has_package(file) ? file->package_span : FILE_START;
}
