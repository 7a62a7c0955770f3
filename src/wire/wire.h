// The protobuf wire format, without a schema: varints, tags and length prefixes.
#pragma once

#include "base/buffer.h"

typedef enum SMALL_ENUM WireType {
  WIRE_VARINT = 0,
  WIRE_FIXED64 = 1,
  WIRE_BYTES = 2,
  WIRE_GROUP = 3,
  WIRE_GROUP_END = 4,
  WIRE_FIXED32 = 5,
} WireType;

enum { WIRE_LONGEST_VARINT = 10, WIRE_DEEPEST_NESTING = 100 };

// One tag and its value.
typedef struct WireField {
  uint32_t number;
  WireType type;
  uint64_t value; // Of a varint or a fixed number.
  Str bytes;      // What a length prefix covers, or what lies between a group's tags.
} WireField;

// Reading: `WireReader r = {bytes}; while (wire_next(&r, &field)) ...`, then look at `failed`.
typedef struct WireReader {
  Str rest;
  bool failed;
} WireReader;

// False at the end of the bytes, or at malformed ones.
bool wire_next(WireReader *reader, WireField *field);

// Reads one untagged varint or fixed number, as packed fields hold them, and moves past it.
bool wire_take_number(Str *bytes, WireType type, uint64_t *value);

// The last record with this number and type, which for a scalar is its value.
bool wire_find(Str message, uint32_t number, WireType type, WireField *found);

// Writing.

static inline size_t wire_varint_size(uint64_t value) {
  return (size_t)(70 - __builtin_clzll(value | 1)) / 7;
}

static inline char *wire_store_varint(char *at, uint64_t value) {
  for (; value >= 0x80; value >>= 7)
    *at++ = (char)(value | 0x80);
  *at++ = (char)value;
  return at;
}

static inline uint64_t wire_tag(uint32_t number, WireType type) {
  return (uint64_t)number << 3 | type;
}

static inline void wire_put_varint(Buffer *out, uint64_t value) {
  char *end = wire_store_varint(buffer_reserve(out, WIRE_LONGEST_VARINT), value);
  out->size = (size_t)(end - out->data);
}

// An untagged varint or fixed number.
void wire_put_number(Buffer *out, WireType type, uint64_t value);

static inline void wire_write_varint(Buffer *out, uint32_t number, uint64_t value) {
  char *at = buffer_reserve(out, (size_t)2 * WIRE_LONGEST_VARINT);
  at = wire_store_varint(wire_store_varint(at, wire_tag(number, WIRE_VARINT)), value);
  out->size = (size_t)(at - out->data);
}

// Negative values take ten bytes.
static inline void wire_write_int32(Buffer *out, uint32_t number, int32_t value) {
  wire_write_varint(out, number, (uint64_t)(int64_t)value);
}

// Writes a tag and a length, and returns where the caller puts the `size` bytes.
static inline char *wire_write_space(Buffer *out, uint32_t number, size_t size) {
  char *at = buffer_reserve(out, (size_t)2 * WIRE_LONGEST_VARINT + size);
  at = wire_store_varint(wire_store_varint(at, wire_tag(number, WIRE_BYTES)), size);
  out->size = (size_t)(at - out->data) + size;
  return at;
}

static inline void wire_write_bytes(Buffer *out, uint32_t number, Str bytes) {
  char *at = wire_write_space(out, number, bytes.size);
  if (bytes.size)
    memcpy(at, bytes.data, bytes.size);
}

void wire_write_field(Buffer *out, const WireField *field);

// Starts a length-prefixed record whose size is not known yet. Pass the result to wire_close().
static inline size_t wire_open(Buffer *out, uint32_t number) {
  wire_write_space(out, number, 0);
  return out->size;
}

void wire_close_long(Buffer *out, size_t start);

// One byte was left for the length, which is enough for most records; the others are moved up.
static inline void wire_close(Buffer *out, size_t start) {
  if (LIKELY(out->size - start < 0x80))
    out->data[start - 1] = (char)(out->size - start);
  else
    wire_close_long(out, start);
}

static inline uint64_t wire_zigzag(int64_t value) {
  return (uint64_t)value << 1 ^ (value < 0 ? UINT64_MAX : 0);
}

static inline int64_t wire_unzigzag(uint64_t value) {
  return (int64_t)(value >> 1 ^ (0 - (value & 1)));
}
