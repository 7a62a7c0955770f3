// The protobuf wire format, without a schema: varints, tags and length prefixes.
//
// A message is a row of fields. Each starts with a tag: a varint that holds the field's number
// and, in its low three bits, a wire type, which says how to find the end of the value.
//
//   08 96 01        field 1, a varint: 150, in groups of seven bits with the lowest first
//   12 02 68 69     field 2, two bytes: "hi", a submessage or packed numbers; only a schema knows
//   1b 08 01 1c     field 3, a group: fields between a start tag and an end tag, with no length
#pragma once

#include "base/buffer.h"
#include "base/map.h"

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

typedef enum SMALL_ENUM WireFault {
  WIRE_FINE,
  WIRE_CUT_SHORT,
  WIRE_LONG_VARINT,
  WIRE_FIELD_ZERO,
  WIRE_WIDE_TAG,
  WIRE_BAD_TYPE,
  WIRE_STRAY_GROUP_END,
  WIRE_TOO_DEEP,
} WireFault;

typedef enum SMALL_ENUM WireRules {
  WIRE_AS_PROTOC, // A tag or a length takes at most five bytes. Bits past a tag's 32nd are dropped.
  WIRE_STRICT,    // The same, but such bits are a fault.
  WIRE_LENIENT,   // They may take ten bytes, as when protoc guesses whether a string is a message.
} WireRules;

// A group's end is found only by reading all that is in it, so a walk down nested groups would read
// the innermost once for each level. The readers of one walk avoid that by sharing the ends that
// they have found. Start one with `arena`. The bytes must not move or change while it is in use.
typedef struct GroupEnds {
  Arena *arena;
  IntMap end_tags; // By the address of the group's contents.
} GroupEnds;

// Reading: `WireReader r = {.rest = bytes}; while (wire_next(&r, &field)) ...`, then see `failed`.
typedef struct WireReader {
  Str rest;              // After a failure it is empty, and points at the field that is at fault.
  GroupEnds *group_ends; // May be NULL.
  bool failed;
  WireFault fault;
  uint8_t depth; // Levels of nesting that are used up already, and so not left for groups.
  WireRules rules;
} WireReader;

bool wire_next_slow(WireReader *reader, WireField *field);

// False at the end of the bytes, or at malformed ones.
static inline bool wire_next(WireReader *reader, WireField *field) {
  Str rest = reader->rest;
  if (rest.size < 2)
    return rest.size && wire_next_slow(reader, field);

  // Most fields have a tag of one byte, and then a value or a length of one byte.
  uint32_t tag = (uint8_t)rest.data[0];
  size_t next = (uint8_t)rest.data[1];
  if (tag >= 8 && (tag | next) < 0x80) {
    if ((tag & 7) == WIRE_VARINT) {
      *field = (WireField){tag >> 3, WIRE_VARINT, next, {0}};
      reader->rest = (Str){rest.data + 2, rest.size - 2};
      return true;
    }
    if ((tag & 7) == WIRE_BYTES && next <= rest.size - 2) {
      *field = (WireField){tag >> 3, WIRE_BYTES, 0, {rest.data + 2, next}};
      reader->rest = (Str){rest.data + 2 + next, rest.size - 2 - next};
      return true;
    }
  }
  return wire_next_slow(reader, field);
}

// Reads one untagged varint or fixed number, as packed fields hold them, and moves past it.
bool wire_take_number(Str *bytes, WireType type, uint64_t *value);

// The last record with this number and type, which for a scalar is its value.
bool wire_find(Str message, uint32_t number, WireType type, WireField *found);

// Writing.

static inline size_t wire_varint_size(uint64_t value) {
  size_t bits = (size_t)(64 - __builtin_clzll(value | 1));
  return (bits + 6) / 7;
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

// The same two for a submessage that may be a group. Its contents start at the first's result.
static inline size_t wire_open_message(Buffer *out, uint32_t number, bool is_group) {
  if (!is_group)
    return wire_open(out, number);
  wire_put_varint(out, wire_tag(number, WIRE_GROUP));
  return out->size;
}

static inline void wire_close_message(Buffer *out, uint32_t number, bool is_group, size_t start) {
  if (is_group)
    wire_put_varint(out, wire_tag(number, WIRE_GROUP_END));
  else
    wire_close(out, start);
}

// Numbers 0, -1, 1, -2 as 0, 1, 2, 3, so that a small negative one makes a short varint.
static inline uint64_t wire_zigzag(int64_t value) {
  return (uint64_t)value << 1 ^ (value < 0 ? UINT64_MAX : 0);
}

static inline int64_t wire_unzigzag(uint64_t value) {
  return (int64_t)(value >> 1 ^ (0 - (value & 1)));
}
