// Remembers what has been read from pipes and devices, which give their bytes only once. A
// compilation may start again, and a tool may compile the same schemas a second time.
#pragma once

#include "base/str.h"

#include <stdatomic.h>

typedef struct StreamText StreamText;

// Any thread may use one. A zeroed one is empty.
typedef struct StreamMemory {
  _Atomic(StreamText *) newest;
} StreamMemory;

// The bytes are padded for scanning, and last as long as the memory. Their data is NULL if there
// are none for that path.
Str streams_find(const StreamMemory *memory, Str path);

// Keeps a copy, and returns it. It outlives any arena, so `arena` is only told if memory runs out.
Str streams_add(StreamMemory *memory, Arena *arena, Str path, Str bytes);

void streams_free(StreamMemory *memory);
