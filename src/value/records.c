// A level is read in two steps. First each field on the wire is pushed as it comes. Then, unless
// the records are in order with nothing twice, as most encoders leave them, they are tidied:
// replaced members of oneofs go, the rest are sorted by number, and each singular field keeps one.
#include "value/records.h"

#include "base/sort.h"
#include "model/descriptor_numbers.h"
#include "model/lookup.h"

void *records_scratch(RecordStack *stack, size_t size) {
  stack->scratch.arena = stack->arena;
  return buffer_reserve(&stack->scratch, size);
}

// ---- Pushing fields as they come ----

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
  if (stack->reads_in_place && bytes.size && !field->rejects_unknown_enum) {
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

  bool has_both = id && payload->number;
  payload->number = id;
  return has_both ? SET_ITEM_COMPLETE : SET_ITEM_PARTIAL;
}

static void push_set_item(RecordStack *stack, const Message *message, Str item) {
  WireField payload;
  if (records_open_set_item(item, &payload) != SET_ITEM_COMPLETE)
    return;
  const Field *field = find_field(stack, message, payload.number);
  push(stack, field && field->type == TYPE_MESSAGE ? field : NULL, &payload);
}

WireField records_find_key(const Field *key, Str entry) {
  WireField found = {.number = MAP_KEY, .type = field_wire_type(key)};
  wire_find(entry, MAP_KEY, found.type, &found);
  found.value = scalar_canonical(key->type, found.value);
  return found;
}

// A map has no place for a value that its closed enum lacks, so the whole entry is unknown. protoc
// has parsed it by then, and encodes it anew.
static void push_entry(RecordStack *stack, const Field *field, WireField entry) {
  const Field *key_field = message_field_numbered(field->message_type, MAP_KEY);
  const Field *value_field = message_field_numbered(field->message_type, MAP_VALUE);
  WireField value;
  bool has_unknown_value = key_field && value_field && value_field->rejects_unknown_enum &&
                           wire_find(entry.bytes, MAP_VALUE, WIRE_VARINT, &value) &&
                           scalar_is_unknown_enum(value_field, value.value);
  if (!has_unknown_value) {
    push(stack, field, &entry);
    return;
  }

  Buffer encoded = {.arena = stack->arena};
  WireField key = records_find_key(key_field, entry.bytes);
  wire_write_field(&encoded, &key);
  wire_write_int32(&encoded, MAP_VALUE, (int32_t)value.value);
  entry.bytes = buffer_view(&encoded);
  push(stack, NULL, &entry);
}

static ALWAYS_INLINE bool push_fields(RecordStack *stack, const Message *message, Str bytes) {
  WireReader reader = {.rest = bytes,
                       .group_ends = stack->reads_in_place ? &stack->group_ends : NULL};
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

// ---- Tidying ----

static bool is_implicit_zero(const Record *record) {
  const Field *field = record->field;
  return !field->has_presence && !field_is_repeated(field) && !record->wire.value &&
         !record->wire.bytes.size;
}

// The usual case: in order, nothing twice, nothing to drop.
static ALWAYS_INLINE bool is_tidy(const Record *records, size_t count) {
  const Field *previous = NULL;
  unsigned oneof_members = 0;
  FOR_EACH(const Record, record, records, count) {
    const Field *field = record->field;
    if (!field || is_implicit_zero(record))
      return false;
    if (field == previous && !field_is_repeated(field))
      return false;
    if (previous && field->number < previous->number)
      return false;
    if (field_real_oneof(field))
      oneof_members++;
    previous = field;
  }
  return oneof_members < 2;
}

// Setting a member of a oneof clears the others. So going backwards, each oneof keeps its records
// up to the first that is of another member. Returns the new count.
static size_t drop_replaced_members(RecordStack *stack, const Message *message, Record *records,
                                    size_t count) {
  typedef struct {
    const Field *last_member;
    bool met_another;
  } OneofState;
  size_t size = message->oneof_count * sizeof(OneofState);
  OneofState *states = memset(records_scratch(stack, size), 0, size);

  size_t first_kept = count;
  for (size_t i = count; i-- > 0;) {
    const Field *field = records[i].field;
    if (field && field->oneof) {
      OneofState *state = &states[field->oneof - message->oneofs];
      if (!state->last_member)
        state->last_member = field;
      if (state->last_member != field)
        state->met_another = true;
      if (state->met_another)
        continue;
    }
    records[--first_kept] = records[i];
  }

  memmove(records, records + first_kept, (count - first_kept) * sizeof *records);
  return count - first_kept;
}

// Unknown fields come last.
static int compare_numbers(const void *a, const void *b) {
  const Record *left = a;
  const Record *right = b;
  return COMPARE(left->field ? left->wire.number : UINT32_MAX,
                 right->field ? right->wire.number : UINT32_MAX);
}

static void list_parts(RecordStack *stack, const Record *parts, size_t count, WireField *merged) {
  merged->value = stack->parts.count + 1;
  FOR_EACH(const Record, part, parts, count)
    if (part->wire.bytes.size)
      VECTOR_PUSH(stack->arena, &stack->parts, part->wire.bytes);
  VECTOR_PUSH(stack->arena, &stack->parts, (Str){0});
}

// Merging messages is joining their bytes, provided that no part ends in the middle of a field.
static bool join_parts(Arena *arena, const Record *parts, size_t count, WireField *merged) {
  Buffer bytes = {.arena = arena};
  FOR_EACH(const Record, part, parts, count) {
    WireReader reader = {.rest = part->wire.bytes};
    for (WireField ignored; wire_next(&reader, &ignored);)
      continue;
    if (reader.failed)
      return false;
    buffer_append(&bytes, part->wire.bytes);
  }
  merged->bytes = buffer_view(&bytes);
  return true;
}

// A map's entry has just its key and its value, even if the wire gave neither.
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
    count = drop_replaced_members(stack, message, records, count);
  SORT(stack->arena, records, count, compare_numbers);

  size_t kept = 0;
  for (size_t at = 0, repeats; at < count; at += repeats) {
    const Field *field = records[at].field;
    bool is_singular = field && !field_is_repeated(field);
    repeats = is_singular ? records_run_size(records + at, count - at) : 1;

    Record last = records[at + repeats - 1];
    if (repeats > 1 && field_holds_message(field)) {
      if (stack->reads_in_place)
        list_parts(stack, records + at, repeats, &last.wire);
      else if (!join_parts(stack->arena, records + at, repeats, &last.wire))
        return false;
    }
    if (!field || !is_implicit_zero(&last))
      records[kept++] = last;
  }
  stack->list.count = first + kept;
  return true;
}

// Of the records from index `first` on. False if parts of a submessage are malformed.
static ALWAYS_INLINE bool settle(RecordStack *stack, size_t first, const Message *message) {
  size_t count = stack->list.count - first;
  if (count && !is_tidy(stack->list.items + first, count) && !tidy(stack, first, message))
    return false;
  if (message->is_map_entry)
    complete_entry(stack, first, message);
  return true;
}

bool records_read(RecordStack *stack, const Message *message, Str bytes) {
  size_t first = stack->list.count;
  return push_fields(stack, message, bytes) && settle(stack, first, message);
}

void records_read_parts(RecordStack *stack, const Message *message, size_t first_part) {
  size_t first = stack->list.count;
  for (size_t i = first_part; stack->parts.items[i].size; i++)
    push_fields(stack, message, stack->parts.items[i]);
  settle(stack, first, message);
}

size_t records_run_size(const Record *records, size_t count) {
  size_t size = 1;
  while (size < count && records[size].field == records->field)
    size++;
  return size;
}

// ---- Writing ----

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
