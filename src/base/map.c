// Hash tables with linear probing, at most half full.
#include "base/map.h"

#include "base/hash.h"

static const uint32_t IN_USE = UINT32_C(1) << 31;

static size_t larger_capacity(size_t capacity) {
  return capacity ? capacity * 2 : 16;
}

static void *set_if_empty(void **slot, const void *value) {
  void *earlier = *slot;
  if (!earlier)
    *slot = (void *)value;
  return earlier;
}

static StrMapEntry *str_map_probe(const StrMap *map, Str key, uint32_t hash) {
  for (size_t at = hash;; at++) {
    StrMapEntry *entry = &map->entries[at & (map->capacity - 1)];
    if (!entry->hash || (entry->hash == hash && str_equal(entry->key, key)))
      return entry;
  }
}

void *str_map_get(const StrMap *map, Str key) {
  return map->count ? str_map_probe(map, key, hash_str(key) | IN_USE)->value : NULL;
}

void **str_map_slot(Arena *arena, StrMap *map, Str key) {
  if (map->count * 2 >= map->capacity) {
    StrMap old = *map;
    map->entries = ARENA_ARRAY(arena, StrMapEntry, larger_capacity(old.capacity));
    map->capacity = larger_capacity(old.capacity);
    FOR_EACH(const StrMapEntry, entry, old.entries, old.capacity)
      if (entry->hash)
        *str_map_probe(map, entry->key, entry->hash) = *entry;
  }
  uint32_t hash = hash_str(key) | IN_USE;
  StrMapEntry *entry = str_map_probe(map, key, hash);
  map->count += !entry->hash;
  entry->key = key;
  entry->hash = hash;
  return &entry->value;
}

void *str_map_add(Arena *arena, StrMap *map, Str key, const void *value) {
  return set_if_empty(str_map_slot(arena, map, key), value);
}

static IntMapEntry *int_map_probe(const IntMap *map, uint64_t key, uint32_t hash) {
  for (size_t at = hash;; at++) {
    IntMapEntry *entry = &map->entries[at & (map->capacity - 1)];
    if (!entry->hash || entry->key == key)
      return entry;
  }
}

void *int_map_get(const IntMap *map, uint64_t key) {
  return map->count ? int_map_probe(map, key, hash_integer(key) | IN_USE)->value : NULL;
}

void **int_map_slot(Arena *arena, IntMap *map, uint64_t key) {
  if (map->count * 2 >= map->capacity) {
    IntMap old = *map;
    map->entries = ARENA_ARRAY(arena, IntMapEntry, larger_capacity(old.capacity));
    map->capacity = larger_capacity(old.capacity);
    FOR_EACH(const IntMapEntry, entry, old.entries, old.capacity)
      if (entry->hash)
        *int_map_probe(map, entry->key, entry->hash) = *entry;
  }
  uint32_t hash = hash_integer(key) | IN_USE;
  IntMapEntry *entry = int_map_probe(map, key, hash);
  map->count += !entry->hash;
  entry->key = key;
  entry->hash = hash;
  return &entry->value;
}

void *int_map_add(Arena *arena, IntMap *map, uint64_t key, const void *value) {
  return set_if_empty(int_map_slot(arena, map, key), value);
}
