// Reading untrusted wire bytes, with protoc's limits, and the slower halves of writing.
#include "wire/wire.h"

enum { LONGEST_TAG = 5, LONGEST_LENGTH = 5 };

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

static bool take_group(Str *bytes, WireField *group, unsigned depth);

static ALWAYS_INLINE bool take_field(Str *bytes, WireField *field, unsigned depth) {
  uint64_t tag;
  if (!take_varint(bytes, LONGEST_TAG, &tag))
    return false;
  *field = (WireField){.number = (uint32_t)tag >> 3, .type = (WireType)(tag & 7)};
  if (!field->number)
    return false;
  uint64_t size;
  switch (field->type) {
  case WIRE_BYTES:
    if (!take_varint(bytes, LONGEST_LENGTH, &size) || size > bytes->size)
      return false;
    field->bytes = str_take(*bytes, (size_t)size);
    *bytes = str_drop(*bytes, (size_t)size);
    return true;
  case WIRE_VARINT:
    return take_varint(bytes, WIRE_LONGEST_VARINT, &field->value);
  case WIRE_FIXED64:
  case WIRE_FIXED32:
    return wire_take_number(bytes, field->type, &field->value);
  case WIRE_GROUP:
    return depth < WIRE_DEEPEST_NESTING && take_group(bytes, field, depth + 1);
  case WIRE_GROUP_END:
    return depth > 0;
  }
  return false;
}

static bool take_group(Str *bytes, WireField *group, unsigned depth) {
  const char *start = bytes->data;
  WireField inner;
  do {
    group->bytes = str_between(start, bytes->data);
    if (!take_field(bytes, &inner, depth))
      return false;
  } while (inner.type != WIRE_GROUP_END);
  return inner.number == group->number;
}

bool wire_next(WireReader *reader, WireField *field) {
  if (!reader->rest.size)
    return false;
  if (take_field(&reader->rest, field, 0))
    return true;
  *reader = (WireReader){.failed = true};
  return false;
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
