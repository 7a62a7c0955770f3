// The entries of map fields. On the wire a map is a repeated message of a key and a value, in any
// order; of two entries with one key, the later counts.
#pragma once

#include "value/records.h"

// A map's key, in a form that sorts. map_key_compare() suits any item that starts with one.
typedef struct MapKey {
  uint64_t number;
  Str text;
} MapKey;

int map_key_compare(const void *a, const void *b);

// The key in the `bytes` of an `entry`. Its text points into them.
MapKey map_key_of(const Message *entry, Str bytes);

// Sorts the entries of each map among the records from `first` on by key, stably.
void maps_sort(RecordStack *stack, size_t first);

// Among the `count` entries of one map, clears the `field` of each whose key comes again later.
void map_clear_replaced_entries(RecordStack *stack, size_t first, size_t count);
