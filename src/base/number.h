// Numbers to and from text, spelled as protoc spells them, whatever the locale.
#pragma once

#include "base/buffer.h"

// Decimal, 0x hexadecimal or 0 octal, with no sign. False if malformed or past 64 bits.
bool number_parse_integer(Str text, uint64_t *value);

// Digits with an optional fraction and exponent, and no sign. Reading stops at anything else.
// Overflow gives infinity.
double number_parse_double(Str text);
float number_parse_float(Str text);

// Reads `e-12` and the like, up to a billion; anything else gives 0.
int64_t number_parse_exponent(Str text);

// As a cast, except that the value halfway past the largest float gives that float.
float number_narrow(double value);

void number_append_unsigned(Buffer *out, uint64_t value);
void number_append_signed(Buffer *out, int64_t value);

// 15 significant digits if they read back the same, or else 17; for floats 6 or 9.
void number_append_double(Buffer *out, double value);
void number_append_float(Buffer *out, float value);

static inline uint64_t number_double_bits(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static inline double number_bits_double(uint64_t bits) {
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static inline uint32_t number_float_bits(float value) {
  uint32_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static inline float number_bits_float(uint32_t bits) {
  float value;
  memcpy(&value, &bits, sizeof value);
  return value;
}
