// Insertion points: one generator's text, put into a file that an earlier one made.
#pragma once

#include "base/buffer.h"

// Where text went, for moving annotations.
typedef struct Insertion {
  Str text;      // As given.
  size_t offset; // In the file.
  size_t indent; // Bytes put before each line.
  size_t size;   // Bytes added in all.
} Insertion;

// Puts `text` at the first @@protoc_insertion_point(POINT). Returns false if there is none.
bool insertion_apply(Buffer *file, Str point, Str text, Insertion *insertion);
