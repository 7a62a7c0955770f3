// Finding, comparing and sorting the keys of maps.
#include "value/maps.h"

#include "base/sort.h"

typedef struct KeyedEntry {
  MapKey key;
  Str bytes;
  size_t index; // Before sorting.
} KeyedEntry;

int map_key_compare(const void *a, const void *b) {
  const MapKey *left = a;
  const MapKey *right = b;
  int order = COMPARE(left->number, right->number);
  return order ? order : str_compare(left->text, right->text);
}

MapKey map_key_of(const Message *entry, Str bytes) {
  const uint64_t sign_bit = UINT64_C(1) << 63;
  const Field *field = &entry->fields[0];
  WireField key = records_find_key(field, bytes);

  // With the sign flipped, negative numbers sort first.
  if (field_class(field) == CLASS_SIGNED)
    key.value = (uint64_t)scalar_to_signed(field->type, key.value) ^ sign_bit;
  return (MapKey){key.value, key.bytes};
}

// The result is valid until the stack is next used.
static const KeyedEntry *sort_by_key(RecordStack *stack, const Record *records, size_t count) {
  const Message *entry = records->field->message_type;
  KeyedEntry *entries = records_scratch(stack, count * sizeof *entries);
  for (size_t i = 0; i < count; i++)
    entries[i] = (KeyedEntry){map_key_of(entry, records[i].wire.bytes), records[i].wire.bytes, i};
  SORT(stack->arena, entries, count, map_key_compare);
  return entries;
}

void maps_sort(RecordStack *stack, size_t first) {
  for (size_t at = first, size; at < stack->list.count; at += size) {
    Record *run = &stack->list.items[at];
    size = records_run_size(run, stack->list.count - at);
    if (size < 2 || !run->field || !field_is_map(run->field))
      continue;

    const KeyedEntry *sorted = sort_by_key(stack, run, size);
    for (size_t i = 0; i < size; i++)
      run[i].wire.bytes = sorted[i].bytes;
  }
}

void map_clear_replaced_entries(RecordStack *stack, size_t first, size_t count) {
  if (count < 2)
    return;
  Record *run = &stack->list.items[first];
  const KeyedEntry *sorted = sort_by_key(stack, run, count);
  for (size_t i = 1; i < count; i++)
    if (map_key_compare(&sorted[i - 1], &sorted[i]) == 0)
      run[sorted[i - 1].index].field = NULL;
}
