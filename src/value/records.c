// Reads one level of a message into records, tidies them, and writes them back.
#include "value/records.h"

#include "base/sort.h"
#include "model/descriptor_numbers.h"
#include "model/lookup.h"

enum { FEW_ONEOFS = 32 };

static void push(RecordStack *stack, const Field *field, const WireField *wire) {
  VECTOR_PUSH(stack->arena, &stack->list, (Record){field, *wire});
}

static const Field *find_field(const RecordStack *stack, const Message *message, uint32_t number) {
  const Field *field = message_field_numbered(message, number);
  if (field || !message->extensibility)
    return field;
  if (stack->find_extension)
    return stack->find_extension(stack->context, message, number);
  return message_extension_numbered(message, number, NULL);
}

static void push_number(RecordStack *stack, const Field *field, WireField wire) {
  wire.value = scalar_canonical(field->type, wire.value);
  push(stack, scalar_is_unknown_enum(field, wire.value) ? NULL : field, &wire);
}

static bool push_packed(RecordStack *stack, const Field *field, Str bytes) {
  if (stack->keeps_packed && bytes.size && !field->rejects_unknown_enum) {
    push(stack, field, &(WireField){(uint32_t)field->number, WIRE_BYTES, 0, bytes});
    return true;
  }
  WireField wire = {.number = (uint32_t)field->number, .type = field_wire_type(field)};
  while (bytes.size) {
    if (!wire_take_number(&bytes, wire.type, &wire.value))
      return false;
    push_number(stack, field, wire);
  }
  return true;
}

// The first of each part counts. protoc knows the parts by a tag of one byte, so not if padded.
SetItem records_open_set_item(Str item, WireField *payload) {
  uint32_t id = 0;
  *payload = (WireField){0};
  WireReader reader = {.rest = item};
  WireField part;
  for (const char *tag = item.data; wire_next(&reader, &part); tag = reader.rest.data) {
    bool is_id = (uint8_t)*tag == wire_tag(SET_ITEM_TYPE_ID, WIRE_VARINT);
    if (is_id && !(uint32_t)part.value)
      return SET_ITEM_MALFORMED;
    if (is_id && !id)
      id = (uint32_t)part.value;
    else if ((uint8_t)*tag == wire_tag(SET_ITEM_MESSAGE, WIRE_BYTES) && !payload->number)
      *payload = part;
  }
  bool is_whole = id && payload->number;
  payload->number = id;
  return is_whole ? SET_ITEM_WHOLE : SET_ITEM_PARTIAL;
}

static void push_set_item(RecordStack *stack, const Message *message, Str item) {
  WireField payload;
  if (records_open_set_item(item, &payload) != SET_ITEM_WHOLE)
    return;
  const Field *field = find_field(stack, message, payload.number);
  push(stack, field && field->type == TYPE_MESSAGE ? field : NULL, &payload);
}

static WireField canonical_key(const Field *field, Str entry) {
  WireField key = {.number = MAP_KEY, .type = field_wire_type(field)};
  wire_find(entry, MAP_KEY, key.type, &key);
  key.value = scalar_canonical(field->type, key.value);
  return key;
}

// A map has no place for a value that its closed enum lacks, so the whole entry is unknown. protoc
// has parsed it by then, and encodes it anew.
static void push_entry(RecordStack *stack, const Field *field, WireField entry) {
  const Field *key_field = message_field_numbered(field->message_type, MAP_KEY);
  const Field *value_field = message_field_numbered(field->message_type, MAP_VALUE);
  WireField value;
  if (key_field && value_field && value_field->rejects_unknown_enum &&
      wire_find(entry.bytes, MAP_VALUE, WIRE_VARINT, &value) &&
      scalar_is_unknown_enum(value_field, value.value)) {
    Buffer tidy = {.arena = stack->arena};
    WireField key = canonical_key(key_field, entry.bytes);
    wire_write_field(&tidy, &key);
    wire_write_int32(&tidy, MAP_VALUE, (int32_t)value.value);
    entry.bytes = buffer_view(&tidy);
    field = NULL;
  }
  push(stack, field, &entry);
}

// Every record, in wire order.
static bool read_raw(RecordStack *stack, const Message *message, Str bytes) {
  WireReader reader = {.rest = bytes};
  for (WireField wire; wire_next(&reader, &wire);) {
    const Field *field = find_field(stack, message, wire.number);
    if (message->is_message_set && wire.number == SET_ITEM && wire.type == WIRE_GROUP) {
      push_set_item(stack, message, wire.bytes);
    } else if (field && wire.type == field_wire_type(field)) {
      if (TYPE_TRAITS[field->type].bits)
        push_number(stack, field, wire);
      else if (field_is_map(field))
        push_entry(stack, field, wire);
      else
        push(stack, field, &wire);
    } else if (field && wire.type == WIRE_BYTES && field_is_packable(field)) {
      if (!push_packed(stack, field, wire.bytes))
        return false;
    } else {
      push(stack, NULL, &wire);
    }
  }
  return !reader.failed;
}

static bool is_implicit_zero(const Record *record) {
  const Field *field = record->field;
  return !field->has_presence && !field_is_repeated(field) && !record->wire.value &&
         !record->wire.bytes.size;
}

// The usual case: in order, nothing twice, nothing to drop.
static bool is_settled(const Record *records, size_t count) {
  const Field *previous = NULL;
  unsigned oneof_members = 0;
  FOR_EACH(const Record, record, records, count) {
    const Field *field = record->field;
    if (!field || is_implicit_zero(record))
      return false;
    if (previous &&
        (field == previous ? !field_is_repeated(field) : field->number < previous->number))
      return false;
    oneof_members += field_real_oneof(field) != NULL;
    previous = field;
  }
  return oneof_members < 2;
}

// Keeps only the last run of one member in each oneof. Returns the new count.
static size_t drop_replaced_members(Arena *arena, const Message *message, Record *records,
                                    size_t count) {
  typedef struct {
    const Field *last;
    bool is_replaced;
  } OneofState;
  OneofState few[FEW_ONEOFS] = {0};
  OneofState *states = message->oneof_count <= FEW_ONEOFS
                           ? few
                           : ARENA_ARRAY(arena, OneofState, message->oneof_count);
  size_t kept = count;
  for (size_t i = count; i-- > 0;) {
    const Field *field = records[i].field;
    if (field && field->oneof) {
      OneofState *state = &states[field->oneof - message->oneofs];
      state->last = state->last ? state->last : field;
      state->is_replaced |= state->last != field;
      if (state->is_replaced)
        continue;
    }
    records[--kept] = records[i];
  }
  memmove(records, records + kept, (count - kept) * sizeof *records);
  return count - kept;
}

static int compare_numbers(const void *a, const void *b) {
  const Record *left = a;
  const Record *right = b;
  return COMPARE(left->field ? left->wire.number : UINT32_MAX,
                 right->field ? right->wire.number : UINT32_MAX);
}

// Merging messages is joining their bytes, provided that each part is whole.
static bool join_parts(Arena *arena, const Record *parts, size_t count, Str *joined) {
  Buffer bytes = {.arena = arena};
  FOR_EACH(const Record, part, parts, count) {
    WireReader reader = {.rest = part->wire.bytes};
    for (WireField ignored; wire_next(&reader, &ignored);)
      continue;
    if (reader.failed)
      return false;
    buffer_append(&bytes, part->wire.bytes);
  }
  *joined = buffer_view(&bytes);
  return true;
}

static void complete_entry(RecordStack *stack, size_t first, const Message *entry) {
  Record pair[2] = {0};
  for (uint32_t i = 0; i < MIN(entry->field_count, COUNT_OF(pair)); i++) {
    const Field *field = &entry->fields[i];
    pair[i] = (Record){field, {.number = (uint32_t)field->number, .type = field_wire_type(field)}};
    for (size_t at = first; at < stack->list.count; at++)
      if (stack->list.items[at].field == field)
        pair[i] = stack->list.items[at];
  }
  stack->list.count = first;
  FOR_EACH(const Record, record, pair, COUNT_OF(pair))
    if (record->field && record->field->type)
      push(stack, record->field, &record->wire);
}

static bool tidy(RecordStack *stack, size_t first, const Message *message) {
  Record *records = stack->list.items + first;
  size_t count = stack->list.count - first;
  if (message->oneof_count)
    count = drop_replaced_members(stack->arena, message, records, count);
  SORT(stack->arena, records, count, compare_numbers);
  size_t kept = 0;
  for (size_t start = 0, end; start < count; start = end) {
    const Field *field = records[start].field;
    for (end = start + 1; field && !field_is_repeated(field) && end < count; end++)
      if (records[end].field != field)
        break;
    Record last = records[end - 1];
    if (end - start > 1 && field_holds_message(field) &&
        !join_parts(stack->arena, records + start, end - start, &last.wire.bytes))
      return false;
    if (!field || !is_implicit_zero(&last))
      records[kept++] = last;
  }
  stack->list.count = first + kept;
  return true;
}

// Tidies the records from index `first` on. False if parts of a submessage are malformed.
static bool settle(RecordStack *stack, size_t first, const Message *message) {
  size_t count = stack->list.count - first;
  if (count && !is_settled(stack->list.items + first, count) && !tidy(stack, first, message))
    return false;
  if (message->is_map_entry)
    complete_entry(stack, first, message);
  return true;
}

bool records_read(RecordStack *stack, const Message *message, Str bytes) {
  size_t first = stack->list.count;
  return read_raw(stack, message, bytes) && settle(stack, first, message);
}

int map_key_compare(const void *a, const void *b) {
  const MapKey *left = a;
  const MapKey *right = b;
  int order = COMPARE(left->number, right->number);
  return order ? order : str_compare(left->text, right->text);
}

typedef struct KeyedEntry {
  MapKey key;
  Str entry;
  size_t index;
} KeyedEntry;

static MapKey key_of(const Record *entry) {
  const Field *field = &entry->field->message_type->fields[0];
  WireField key = canonical_key(field, entry->wire.bytes);
  uint64_t number = key.value;
  if (field_class(field) == CLASS_SIGNED)
    number = (uint64_t)scalar_to_signed(field->type, number) ^ UINT64_C(1) << 63;
  return (MapKey){number, key.bytes};
}

// The result is valid until the next call.
static const KeyedEntry *sort_by_key(RecordStack *stack, const Record *records, size_t count) {
  stack->scratch.arena = stack->arena;
  KeyedEntry *entries = (void *)buffer_reserve(&stack->scratch, count * sizeof *entries);
  for (size_t i = 0; i < count; i++)
    entries[i] = (KeyedEntry){key_of(&records[i]), records[i].wire.bytes, i};
  SORT(stack->arena, entries, count, map_key_compare);
  return entries;
}

size_t records_run_size(const Record *records, size_t count) {
  size_t size = 1;
  while (size < count && records[size].field == records->field)
    size++;
  return size;
}

void records_sort_maps(RecordStack *stack, size_t first) {
  for (size_t at = first, size; at < stack->list.count; at += size) {
    Record *run = &stack->list.items[at];
    size = records_run_size(run, stack->list.count - at);
    if (size < 2 || !run->field || !field_is_map(run->field))
      continue;
    const KeyedEntry *sorted = sort_by_key(stack, run, size);
    for (size_t i = 0; i < size; i++)
      run[i].wire.bytes = sorted[i].entry;
  }
}

void records_disown_replaced_entries(RecordStack *stack, size_t first, size_t count) {
  Record *run = &stack->list.items[first];
  const KeyedEntry *sorted = sort_by_key(stack, run, count);
  for (size_t i = 1; i < count; i++)
    if (map_key_compare(&sorted[i - 1], &sorted[i]) == 0)
      run[sorted[i - 1].index].field = NULL;
}

static void write_set_item(Buffer *out, const WireField *payload) {
  wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP));
  wire_write_varint(out, SET_ITEM_TYPE_ID, payload->number);
  wire_write_bytes(out, SET_ITEM_MESSAGE, payload->bytes);
  wire_put_varint(out, wire_tag(SET_ITEM, WIRE_GROUP_END));
}

void records_write(Buffer *out, const Message *message, const Record *records, size_t count) {
  for (size_t at = 0, size; at < count; at += size) {
    const Record *run = &records[at];
    size = 1;
    if (run->field && run->field->is_packed) {
      size = records_run_size(run, count - at);
      size_t start = wire_open(out, run->wire.number);
      FOR_EACH(const Record, record, run, size)
        wire_put_number(out, record->wire.type, record->wire.value);
      wire_close(out, start);
    } else if (message->is_message_set && run->wire.type == WIRE_BYTES) {
      write_set_item(out, &run->wire);
    } else {
      wire_write_field(out, &run->wire);
    }
  }
}
