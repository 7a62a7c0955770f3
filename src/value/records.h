// One level of a message, as a list of records: values paired with their fields.
//
// The wire may give fields in any order, and any number of times. Reading settles what they mean,
// as protoc's parser would:
//
//   message M { int32 id = 1; M child = 2; repeated int32 tags = 3; }
//
//   on the wire   tags: 7   9: 1   child { id: 1 }   id: 4   child { tags: 2 }   id: 5   tags: 8
//   as records    id: 5   child { id: 1  tags: 2 }   tags: 7   tags: 8   9: 1
//
// No tree is ever built. A walk reads a message onto the stack, handles each record (reading any
// submessage above it in turn), and pops it by restoring `list.count`. The list may move as it
// grows, so hold indexes, not pointers.
#pragma once

#include "value/scalar.h"

typedef struct Record {
  const Field *field; // NULL for an unknown field.
  WireField wire;     // One value, but see `reads_in_place`. A number's bits are canonical.
} Record;

// Start one as `RecordStack s = {.arena = arena};`, or with records_in_place().
typedef struct RecordStack {
  Arena *arena;
  VECTOR(Record) list;
  // Finds an extension, or returns NULL to leave it unknown. By default, any loaded one is found.
  const Field *(*find_extension)(const void *context, const Message *message, uint32_t number);
  const void *context;
  // For bytes that have passed binary_check.h, and that outlive the stack unchanged. It keeps a
  // walk's cost in proportion to their size, by leaving two kinds of value where they are:
  //
  // - A packed run whose values are all sure to be known stays one record of WIRE_BYTES, which is
  //   never empty. A record is many times the size of a packed value.
  // - The parts of a submessage are listed in `parts` instead of being joined. Its `wire.value` is
  //   then the index of the first, plus one. So enter submessages with records_read_value().
  bool reads_in_place;
  VECTOR(Str) parts; // An empty one ends each submessage's.
  GroupEnds group_ends;
  Buffer scratch;
} RecordStack;

static inline RecordStack records_in_place(Arena *arena) {
  return (RecordStack){.arena = arena, .reads_in_place = true, .group_ends = {.arena = arena}};
}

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

void records_read_parts(RecordStack *stack, const Message *message, size_t first_part);

// The same for the value of a record, which may be in parts. `value` may lie in the stack.
static inline void records_read_value(RecordStack *stack, const Message *message,
                                      const WireField *value) {
  if (UNLIKELY(value->value))
    records_read_parts(stack, message, (size_t)value->value - 1);
  else
    records_read(stack, message, value->bytes);
}

// An item that lacks a part is ignored; one with the type id 0 is malformed.
typedef enum SetItem { SET_ITEM_COMPLETE, SET_ITEM_PARTIAL, SET_ITEM_MALFORMED } SetItem;

// Reads the inside of a message set's item as a plain field.
SetItem records_open_set_item(Str item, WireField *payload);

// The `key` field of a map's entry, in canonical bits. It is zero if the entry has none.
WireField records_find_key(const Field *key, Str entry);

// Uninitialised memory, which is valid until the stack is next used.
void *records_scratch(RecordStack *stack, size_t size);

// How many records from the first on are of the same field.
size_t records_run_size(const Record *records, size_t count);

// Encodes records as records_read() leaves them, packing where their fields say so.
void records_write(Buffer *out, const Message *message, const Record *records, size_t count);
