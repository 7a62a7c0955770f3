// Keeps one lasting copy of each name that a thread meets often, such as `name` or `parent`.
//
// It is a cache that forgets on a collision, so it stays small and needs no lock. Equal names
// therefore need not share an address: compare them by hash and bytes.
#pragma once

#include "base/str.h"

typedef struct InternSlot {
  const char *data;
  uint32_t size, hash;
} InternSlot;

typedef struct Interner {
  Arena *arena; // Holds the copies.
  InternSlot *slots;
  size_t slot_count, misses;
} Interner;

// A copy of `name`, followed by a NUL. `hash` is hash_str(name).
Str intern(Interner *interner, Str name, uint32_t hash);
