// One level of a message, as a list of values paired with their fields.
//
// No tree is ever built. A walk reads a message onto the stack, handles each record (reading any
// submessage above it in turn), and pops it by restoring `list.count`. The list may move as it
// grows, so hold indexes, not pointers.
#pragma once

#include "value/scalar.h"

typedef struct Record {
  const Field *field; // NULL for an unknown field.
  WireField wire;     // One value, but see `keeps_packed`. A number's bits are canonical.
} Record;

// Start one as `RecordStack s = {.arena = arena};`.
typedef struct RecordStack {
  Arena *arena;
  VECTOR(Record) list;
  // Finds an extension, or returns NULL to leave it unknown. By default, any loaded one is found.
  const Field *(*find_extension)(const void *context, const Message *message, uint32_t number);
  const void *context;
  // Leaves a packed run as one record of WIRE_BYTES, which is never empty, where each of its values
  // is sure to be known. A record is many times the size of a packed value.
  bool keeps_packed;
  Buffer scratch;
} RecordStack;

static inline bool record_is_packed(const Record *record) {
  return record->wire.type == WIRE_BYTES && field_is_packable(record->field);
}

// Takes the next value of a packed run, in canonical bits.
static inline bool record_take_packed(Record *run, uint64_t *value) {
  if (!wire_take_number(&run->wire.bytes, field_wire_type(run->field), value))
    return false;
  *value = scalar_canonical(run->field->type, *value);
  return true;
}

// Pushes what `bytes` mean as a `message`, as protoc's parser would see it: fields in number order
// and then the unknown ones; one record for a singular field, the last or the merged one; nothing
// for a replaced member of a oneof, or for a zero without presence; both records of a map entry.
// Submessages are not entered. Returns false if this level is malformed.
bool records_read(RecordStack *stack, const Message *message, Str bytes);

// An item that lacks a part is ignored; one with the type id 0 is malformed.
typedef enum SetItem { SET_ITEM_WHOLE, SET_ITEM_PARTIAL, SET_ITEM_MALFORMED } SetItem;

// Reads the inside of a message set's item as a plain field.
SetItem records_open_set_item(Str item, WireField *payload);

// How many records from the first on are of the same field.
size_t records_run_size(const Record *records, size_t count);

// A map's key, in a form that sorts. map_key_compare() suits any item that starts with one.
typedef struct MapKey {
  uint64_t number;
  Str text;
} MapKey;

int map_key_compare(const void *a, const void *b);

// Sorts the entries of each map among the records from `first` on by key, stably.
void records_sort_maps(RecordStack *stack, size_t first);

// Among the `count` entries of one map, clears the `field` of each whose key comes again later.
void records_disown_replaced_entries(RecordStack *stack, size_t first, size_t count);

// Encodes records as records_read() leaves them, packing where their fields say so.
void records_write(Buffer *out, const Message *message, const Record *records, size_t count);
