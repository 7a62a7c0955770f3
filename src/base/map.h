// Hash tables in an arena, for one thread. A zeroed map is empty; values start as NULL.
#pragma once

#include "base/str.h"

typedef struct MapEntry MapEntry;

typedef struct MapTable {
  MapEntry *entries;
  size_t capacity;
} MapTable;

// Keys are not copied.
typedef struct StrMap {
  MapTable table;
  size_t count;
} StrMap;

void *str_map_get(const StrMap *map, Str key);

// Where the value of `key` is kept, until the next insertion.
void **str_map_slot(Arena *arena, StrMap *map, Str key);

// Stores `value` unless `key` has one. Returns the value that it had, or NULL.
void *str_map_add(Arena *arena, StrMap *map, Str key, const void *value);

// The same for integers, and for pointers as uintptr_t.
typedef struct IntMap {
  MapTable table;
  size_t count;
} IntMap;

void *int_map_get(const IntMap *map, uint64_t key);
void **int_map_slot(Arena *arena, IntMap *map, uint64_t key);
void *int_map_add(Arena *arena, IntMap *map, uint64_t key, const void *value);
