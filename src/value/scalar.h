// Scalars between their meaning and the 64 bits that the wire carries. Option values, the text
// format and JSON all come through here.
#pragma once

#include "model/lookup.h"
#include "wire/wire.h"

typedef enum SMALL_ENUM ScalarClass {
  CLASS_NONE,
  CLASS_SIGNED,
  CLASS_UNSIGNED,
  CLASS_FLOATING,
  CLASS_BOOL,
  CLASS_ENUM,
  CLASS_STRING, // And bytes.
  CLASS_MESSAGE,
} ScalarClass;

typedef struct TypeTraits {
  ScalarClass scalar_class;
  WireType wire_type;
  uint8_t bits; // Of a number.
  bool is_zigzag;
} TypeTraits;

extern const TypeTraits TYPE_TRAITS[TYPE_COUNT];

static inline ScalarClass field_class(const Field *field) {
  return TYPE_TRAITS[field->type].scalar_class;
}

// Of one value, so not WIRE_BYTES just for being packed.
static inline WireType field_wire_type(const Field *field) {
  return field->is_delimited ? WIRE_GROUP : TYPE_TRAITS[field->type].wire_type;
}

static inline bool field_is_packable(const Field *field) {
  return field_is_repeated(field) && TYPE_TRAITS[field->type].bits;
}

// For integer types and enums. False if out of range; an unsigned type refuses even -0.
bool scalar_from_integer(FieldType type, bool is_negative, uint64_t magnitude, uint64_t *wire);
uint64_t scalar_from_double(FieldType type, double value);

// "-2147483648 to 2147483647" and the like.
const char *scalar_range_text(FieldType type);

// Whether the field is of a closed enum that lacks this number.
static inline bool scalar_is_unknown_enum(const Field *field, uint64_t wire) {
  return field->rejects_unknown_enum && !enum_value_numbered(field->enum_type, (int32_t)wire);
}

// What a reader makes of the bits: 32-bit types are cut to size, and a bool is 0 or 1.
uint64_t scalar_canonical(FieldType type, uint64_t wire);

// These take canonical bits. Those of an unsigned type are its value already.
int64_t scalar_to_signed(FieldType type, uint64_t wire);
double scalar_to_double(FieldType type, uint64_t wire);

// Appends an integer or an enum's number in decimal, or a bool as `true` or `false`.
void scalar_append_integer(Buffer *out, FieldType type, uint64_t wire);
