// Reading untrusted wire bytes, with protoc's limits, and the slower halves of writing.
#include "wire/wire.h"

enum {
  LONGEST_PREFIX = 5, // Of a tag or a length.
  // A group's end is remembered once finding it has taken this many fields. That bounds both the
  // cost of finding any end again and the size of the table.
  COSTLY_GROUP = 8,
};

// Bits past the 64th are dropped.
static inline bool take_varint(Str *bytes, size_t longest, uint64_t *value) {
  if (LIKELY(bytes->size && (uint8_t)bytes->data[0] < 0x80)) {
    *value = (uint8_t)bytes->data[0];
    *bytes = str_drop(*bytes, 1);
    return true;
  }

  *value = 0;
  for (size_t i = 0; i < MIN(bytes->size, longest); i++) {
    uint64_t byte = (uint8_t)bytes->data[i];
    *value |= (byte & 0x7f) << 7 * i;
    if (byte < 0x80) {
      *bytes = str_drop(*bytes, i + 1);
      return true;
    }
  }
  return false;
}

static size_t fixed_size(WireType type) {
  return type == WIRE_FIXED64 ? sizeof(uint64_t) : sizeof(uint32_t);
}

bool wire_take_number(Str *bytes, WireType type, uint64_t *value) {
  if (type == WIRE_VARINT)
    return take_varint(bytes, WIRE_LONGEST_VARINT, value);

  size_t size = fixed_size(type);
  if (bytes->size < size)
    return false;
  *value = 0;
  for (size_t i = 0; i < size; i++)
    *value |= (uint64_t)(uint8_t)bytes->data[i] << 8 * i;
  *bytes = str_drop(*bytes, size);
  return true;
}

static COLD bool fail(WireReader *reader, const char *at, WireFault fault) {
  reader->rest = (Str){at, 0};
  reader->failed = true;
  reader->fault = fault;
  return false;
}

static COLD bool fail_at_number(WireReader *reader, const char *at, size_t longest) {
  return fail(reader, at, reader->rest.size < longest ? WIRE_CUT_SHORT : WIRE_LONG_VARINT);
}

static bool take_group(WireReader *reader, WireField *group, const char *start, size_t *outer_cost);

// Inside a group, `group_cost` counts the fields read in search of its end. Outside it is NULL.
static ALWAYS_INLINE bool take_field(WireReader *reader, WireField *field, size_t *group_cost) {
  Str *rest = &reader->rest;
  const char *start = rest->data;
  bool is_lenient = reader->rules == WIRE_LENIENT;
  size_t longest = is_lenient ? WIRE_LONGEST_VARINT : LONGEST_PREFIX;

  uint64_t tag;
  if (!take_varint(rest, longest, &tag))
    return fail_at_number(reader, start, longest);
  if (UNLIKELY(tag > UINT32_MAX) && reader->rules == WIRE_STRICT)
    return fail(reader, start, WIRE_WIDE_TAG);
  *field = (WireField){.number = (uint32_t)tag >> 3, .type = (WireType)(tag & 7)};
  if (!field->number)
    return fail(reader, start, WIRE_FIELD_ZERO);

  uint64_t size;
  switch (field->type) {
  case WIRE_BYTES:
    if (!take_varint(rest, longest, &size))
      return fail_at_number(reader, start, longest);
    if (is_lenient)
      size = (uint32_t)size;
    if (size > rest->size)
      return fail(reader, start, WIRE_CUT_SHORT);
    field->bytes = str_take(*rest, (size_t)size);
    *rest = str_drop(*rest, (size_t)size);
    return true;
  case WIRE_VARINT:
  case WIRE_FIXED64:
  case WIRE_FIXED32:
    return wire_take_number(rest, field->type, &field->value) ||
           fail_at_number(reader, start, WIRE_LONGEST_VARINT);
  case WIRE_GROUP:
    return take_group(reader, field, start, group_cost);
  case WIRE_GROUP_END:
    return group_cost || fail(reader, start, WIRE_STRAY_GROUP_END);
  }
  return fail(reader, start, WIRE_BAD_TYPE);
}

static bool take_group(WireReader *reader, WireField *group, const char *start,
                       size_t *outer_cost) {
  if (reader->depth++ >= WIRE_DEEPEST_NESTING)
    return fail(reader, start, WIRE_TOO_DEEP);

  GroupEnds *known = reader->group_ends;
  const char *contents = reader->rest.data;
  const char *end_tag = known ? int_map_get(&known->end_tags, (uintptr_t)contents) : NULL;
  if (end_tag)
    reader->rest = str_drop(reader->rest, (size_t)(end_tag - contents));

  size_t cost = 0;
  WireField inner;
  do {
    if (!reader->rest.size)
      return fail(reader, start, WIRE_CUT_SHORT);
    end_tag = reader->rest.data;
    cost++;
    if (!take_field(reader, &inner, &cost))
      return false;
  } while (inner.type != WIRE_GROUP_END);
  if (inner.number != group->number)
    return fail(reader, end_tag, WIRE_STRAY_GROUP_END);
  group->bytes = str_between(contents, end_tag);
  reader->depth--;

  // The outermost group goes to the caller, who will not need its end again.
  if (outer_cost && known && cost >= COSTLY_GROUP)
    int_map_add(known->arena, &known->end_tags, (uintptr_t)contents, end_tag);
  else if (outer_cost)
    *outer_cost += cost;
  return true;
}

static NOINLINE bool take_any_field(WireReader *reader, WireField *field) {
  return take_field(reader, field, NULL);
}

bool wire_next_slow(WireReader *reader, WireField *field) {
  // The commonest of the rest: a tag of one byte, and a length of two.
  Str rest = reader->rest;
  const uint8_t *at = (const uint8_t *)rest.data;
  if (rest.size < 3 || at[0] < 8 || (at[0] & 0x87) != WIRE_BYTES || at[1] < 0x80 || at[2] >= 0x80)
    return take_any_field(reader, field);

  size_t size = (size_t)(at[1] & 0x7f) | (size_t)at[2] << 7;
  if (size > rest.size - 3)
    return take_any_field(reader, field);
  *field = (WireField){.number = at[0] >> 3, .type = WIRE_BYTES, .bytes = {rest.data + 3, size}};
  reader->rest = str_drop(rest, 3 + size);
  return true;
}

bool wire_find(Str message, uint32_t number, WireType type, WireField *found) {
  bool is_present = false;
  WireReader reader = {.rest = message};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number == number && field.type == type) {
      *found = field;
      is_present = true;
    }
  }
  return is_present;
}

void wire_put_number(Buffer *out, WireType type, uint64_t value) {
  if (type == WIRE_VARINT) {
    wire_put_varint(out, value);
    return;
  }
  for (size_t i = 0; i < fixed_size(type); i++)
    buffer_push(out, (char)(value >> 8 * i));
}

void wire_write_field(Buffer *out, const WireField *field) {
  if (field->type == WIRE_BYTES) {
    wire_write_bytes(out, field->number, field->bytes);
    return;
  }

  wire_put_varint(out, wire_tag(field->number, field->type));
  if (field->type == WIRE_GROUP) {
    buffer_append(out, field->bytes);
    wire_put_varint(out, wire_tag(field->number, WIRE_GROUP_END));
  } else {
    wire_put_number(out, field->type, field->value);
  }
}

void wire_close_long(Buffer *out, size_t start) {
  size_t size = out->size - start;
  size_t extra = wire_varint_size(size) - 1;
  buffer_reserve(out, extra);
  memmove(out->data + start + extra, out->data + start, size);
  wire_store_varint(out->data + start - 1, size);
  out->size += extra;
}
