// One hash table for both kinds of key, with linear probing, at most half full.
#include "base/map.h"

#include "base/hash.h"

// An integer is a key with no bytes.
struct MapEntry {
  const char *bytes;
  uint64_t size_or_integer;
  void *value;
  uint32_t hash; // Never 0 in an entry that is in use.
};

static const uint32_t IN_USE = UINT32_C(1) << 31;

static MapEntry str_key(Str key) {
  return (MapEntry){.bytes = key.size ? key.data : NULL,
                    .size_or_integer = key.size,
                    .hash = hash_str(key) | IN_USE};
}

static MapEntry int_key(uint64_t key) {
  return (MapEntry){.size_or_integer = key, .hash = hash_integer(key) | IN_USE};
}

static MapEntry *probe(const MapTable *table, const MapEntry *key) {
  for (size_t at = key->hash;; at++) {
    MapEntry *entry = &table->entries[at & (table->capacity - 1)];
    if (!entry->hash ||
        (entry->hash == key->hash && entry->size_or_integer == key->size_or_integer &&
         (!key->bytes || memcmp(entry->bytes, key->bytes, (size_t)key->size_or_integer) == 0)))
      return entry;
  }
}

static void **find_slot(Arena *arena, MapTable *table, size_t *count, MapEntry key) {
  if (*count * 2 >= table->capacity) {
    MapTable old = *table;
    size_t capacity = old.capacity ? old.capacity * 2 : 16;
    *table = (MapTable){ARENA_ARRAY(arena, MapEntry, capacity), capacity};
    FOR_EACH(const MapEntry, entry, old.entries, old.capacity)
      if (entry->hash)
        *probe(table, entry) = *entry;
  }

  MapEntry *entry = probe(table, &key);
  if (!entry->hash)
    (*count)++;
  key.value = entry->value;
  *entry = key;
  return &entry->value;
}

static void *find_value(const MapTable *table, MapEntry key) {
  return table->capacity ? probe(table, &key)->value : NULL;
}

static void *set_if_empty(void **slot, const void *value) {
  void *earlier = *slot;
  if (!earlier)
    *slot = (void *)value;
  return earlier;
}

void *str_map_get(const StrMap *map, Str key) {
  return map->count ? find_value(&map->table, str_key(key)) : NULL;
}

void **str_map_slot(Arena *arena, StrMap *map, Str key) {
  return find_slot(arena, &map->table, &map->count, str_key(key));
}

void *str_map_add(Arena *arena, StrMap *map, Str key, const void *value) {
  return set_if_empty(str_map_slot(arena, map, key), value);
}

void *int_map_get(const IntMap *map, uint64_t key) {
  return find_value(&map->table, int_key(key));
}

void **int_map_slot(Arena *arena, IntMap *map, uint64_t key) {
  return find_slot(arena, &map->table, &map->count, int_key(key));
}

void *int_map_add(Arena *arena, IntMap *map, uint64_t key, const void *value) {
  return set_if_empty(int_map_slot(arena, map, key), value);
}
