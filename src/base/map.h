// Hash tables in an arena, for one thread. A zeroed map is empty; values start as NULL.
#pragma once

#include "base/str.h"

typedef struct StrMapEntry {
  Str key;
  void *value;
  uint32_t hash; // Never 0 in an entry that is in use.
} StrMapEntry;

// Keys are not copied.
typedef struct StrMap {
  StrMapEntry *entries;
  size_t count, capacity;
} StrMap;

void *str_map_get(const StrMap *map, Str key);

// Where the value of `key` is kept, until the next insertion.
void **str_map_slot(Arena *arena, StrMap *map, Str key);

// Stores `value` unless `key` has one. Returns the value that it had, or NULL.
void *str_map_add(Arena *arena, StrMap *map, Str key, const void *value);

typedef struct IntMapEntry {
  uint64_t key;
  void *value;
  uint32_t hash;
} IntMapEntry;

// The same for integers, and for pointers as uintptr_t.
typedef struct IntMap {
  IntMapEntry *entries;
  size_t count, capacity;
} IntMap;

void *int_map_get(const IntMap *map, uint64_t key);
void **int_map_slot(Arena *arena, IntMap *map, uint64_t key);
void *int_map_add(Arena *arena, IntMap *map, uint64_t key, const void *value);
