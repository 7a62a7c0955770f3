// The traits of each field type, and range checks.
#include "value/scalar.h"

#include "base/number.h"

const TypeTraits TYPE_TRAITS[TYPE_COUNT] = {
    [TYPE_UNRESOLVED] = {CLASS_NONE, WIRE_GROUP_END, 0, false}, // Matches no record.
    [TYPE_DOUBLE] = {CLASS_FLOATING, WIRE_FIXED64, 64, false},
    [TYPE_FLOAT] = {CLASS_FLOATING, WIRE_FIXED32, 32, false},
    [TYPE_INT64] = {CLASS_SIGNED, WIRE_VARINT, 64, false},
    [TYPE_UINT64] = {CLASS_UNSIGNED, WIRE_VARINT, 64, false},
    [TYPE_INT32] = {CLASS_SIGNED, WIRE_VARINT, 32, false},
    [TYPE_FIXED64] = {CLASS_UNSIGNED, WIRE_FIXED64, 64, false},
    [TYPE_FIXED32] = {CLASS_UNSIGNED, WIRE_FIXED32, 32, false},
    [TYPE_BOOL] = {CLASS_BOOL, WIRE_VARINT, 1, false},
    [TYPE_STRING] = {CLASS_STRING, WIRE_BYTES, 0, false},
    [TYPE_GROUP] = {CLASS_MESSAGE, WIRE_GROUP, 0, false},
    [TYPE_MESSAGE] = {CLASS_MESSAGE, WIRE_BYTES, 0, false},
    [TYPE_BYTES] = {CLASS_STRING, WIRE_BYTES, 0, false},
    [TYPE_UINT32] = {CLASS_UNSIGNED, WIRE_VARINT, 32, false},
    [TYPE_ENUM] = {CLASS_ENUM, WIRE_VARINT, 32, false},
    [TYPE_SFIXED32] = {CLASS_SIGNED, WIRE_FIXED32, 32, false},
    [TYPE_SFIXED64] = {CLASS_SIGNED, WIRE_FIXED64, 64, false},
    [TYPE_SINT32] = {CLASS_SIGNED, WIRE_VARINT, 32, true},
    [TYPE_SINT64] = {CLASS_SIGNED, WIRE_VARINT, 64, true},
};

bool scalar_from_integer(FieldType type, bool is_negative, uint64_t magnitude, uint64_t *wire) {
  const TypeTraits *traits = &TYPE_TRAITS[type];
  uint64_t largest = UINT64_MAX >> (64 - traits->bits);
  if (traits->scalar_class == CLASS_UNSIGNED || traits->scalar_class == CLASS_BOOL) {
    *wire = magnitude;
    return !is_negative && magnitude <= largest;
  }

  *wire = is_negative ? 0 - magnitude : magnitude;
  if (traits->is_zigzag)
    *wire = wire_zigzag((int64_t)*wire);
  uint64_t largest_signed = largest / 2;
  return magnitude <= (is_negative ? largest_signed + 1 : largest_signed);
}

uint64_t scalar_from_double(FieldType type, double value) {
  return type == TYPE_FLOAT ? number_float_bits(number_narrow(value)) : number_double_bits(value);
}

const char *scalar_range_text(FieldType type) {
  bool is_wide = TYPE_TRAITS[type].bits == 64;
  if (TYPE_TRAITS[type].scalar_class == CLASS_UNSIGNED)
    return is_wide ? "0 to 18446744073709551615" : "0 to 4294967295";
  return is_wide ? "-9223372036854775808 to 9223372036854775807" : "-2147483648 to 2147483647";
}

uint64_t scalar_canonical(FieldType type, uint64_t wire) {
  if (TYPE_TRAITS[type].bits != 32)
    return type == TYPE_BOOL ? wire != 0 : wire;

  bool extends_sign = type == TYPE_INT32 || type == TYPE_SFIXED32 || type == TYPE_ENUM;
  return extends_sign ? (uint64_t)(int64_t)(int32_t)wire : (uint32_t)wire;
}

int64_t scalar_to_signed(FieldType type, uint64_t wire) {
  return TYPE_TRAITS[type].is_zigzag ? wire_unzigzag(wire) : (int64_t)wire;
}

double scalar_to_double(FieldType type, uint64_t wire) {
  return type == TYPE_FLOAT ? (double)number_bits_float((uint32_t)wire) : number_bits_double(wire);
}

void scalar_append_integer(Buffer *out, FieldType type, uint64_t wire) {
  if (type == TYPE_BOOL)
    buffer_append(out, wire ? STR("true") : STR("false"));
  else if (TYPE_TRAITS[type].scalar_class == CLASS_UNSIGNED)
    number_append_unsigned(out, wire);
  else
    number_append_signed(out, scalar_to_signed(type, wire));
}
