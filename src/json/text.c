// Base64 and numbers, to and from JSON.
//
// A float is written with the fewest digits that read back as the same value. They are found by
// trial: the C library gives 19 digits, which are rounded to 15, 16 and then 17 until one passes.
//
//   0.1         1.000000000000000056e-01   15 digits read back; without their zeros, 0.1
//   0.1 + 0.2   3.000000000000000444e-01   15 and 16 read back as 0.3, so 0.30000000000000004
#include "json/text.h"

#include "base/ascii.h"
#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

// ---- Base64 ----

static const char BASE64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void json_append_base64(Buffer *out, Str bytes) {
  char *at = buffer_reserve(out, bytes.size / 3 * 4 + 4);
  for (size_t done = 0; done < bytes.size; done += 3) {
    size_t count = MIN(bytes.size - done, 3);
    uint32_t group = 0;
    for (size_t i = 0; i < count; i++)
      group |= (uint32_t)(uint8_t)bytes.data[done + i] << (16 - 8 * i);

    // Each byte needs a digit, and the group one more.
    for (size_t i = 0; i <= count; i++)
      *at++ = BASE64[group >> (18 - 6 * i) & 63];
    for (size_t i = count; i < 3; i++)
      *at++ = '=';
  }
  out->size = (size_t)(at - out->data);
}

static int base64_value(char c) {
  if (ascii_is_letter(c))
    return ascii_is_upper(c) ? c - 'A' : c - 'a' + 26;
  if (ascii_is_digit(c))
    return c - '0' + 52;
  if (c == '+' || c == '-')
    return 62;
  return c == '/' || c == '_' ? 63 : -1;
}

bool json_decode_base64(Buffer *out, Str text) {
  if (text.size % 4 == 0 && str_ends_with(text, STR("=")))
    text.size -= str_ends_with(text, STR("==")) ? 2 : 1;

  uint32_t bits = 0;
  unsigned bit_count = 0;
  for (size_t i = 0; i < text.size; i++) {
    int value = base64_value(text.data[i]);
    if (value < 0)
      return false;
    bits = bits << 6 | (uint32_t)value;
    bit_count += 6;
    if (bit_count >= 8) {
      bit_count -= 8;
      buffer_push(out, (char)(bits >> bit_count));
    }
  }
  return text.size % 4 != 1;
}

// ---- Writing numbers ----

// digits * 10^exponent
typedef struct Decimal {
  uint64_t digits;
  int exponent;
} Decimal;

enum { PRECISE_DIGITS = 19 };

static Decimal precise_decimal(double value) {
  char text[48];
  (void)snprintf(text, sizeof text, "%.*e", PRECISE_DIGITS - 1, value);

  Decimal decimal = {0};
  const char *at = text;
  for (; *at != 'e'; at++)
    if (ascii_is_digit(*at))
      decimal.digits = decimal.digits * 10 + (uint64_t)(*at - '0');

  for (const char *digit = at + 2; *digit; digit++)
    decimal.exponent = decimal.exponent * 10 + (*digit - '0');
  if (at[1] == '-')
    decimal.exponent = -decimal.exponent;
  decimal.exponent -= PRECISE_DIGITS - 1;
  return decimal;
}

// The spelling is tried out past the end of `out`.
static bool reads_back(Buffer *out, Decimal decimal, double value, bool is_float) {
  size_t start = out->size;
  number_append_unsigned(out, decimal.digits);
  buffer_push(out, 'e');
  number_append_signed(out, decimal.exponent);
  Str text = str_drop(buffer_view(out), start);
  out->size = start;
  return (is_float ? (double)number_parse_float(text) : number_parse_double(text)) == value;
}

// Only one decimal of DBL_DIG digits can read back as a normal value, so shorter ones turn up as
// trailing zeros. At each length the farther neighbour matters only at a power of two, where the
// gap below is narrower.
static Decimal shortest_decimal(Buffer *scratch, double value, bool is_float) {
  int length = is_float ? FLT_DIG : DBL_DIG;
  if (value < (is_float ? (double)FLT_MIN : DBL_MIN))
    length = 1;
  Decimal precise = precise_decimal(value);
  const uint64_t fraction_mask = (UINT64_C(1) << (DBL_MANT_DIG - 1)) - 1;
  bool is_power_of_two = !(number_double_bits(value) & fraction_mask);

  uint64_t unit = 1; // Of the last digit kept, among the precise ones.
  for (int i = length; i < PRECISE_DIGITS; i++)
    unit *= 10;

  for (; unit > 1; unit /= 10, length++) {
    Decimal near = {precise.digits / unit, precise.exponent + PRECISE_DIGITS - length};
    uint64_t dropped = precise.digits % unit;
    bool is_odd = near.digits % 2;
    bool rounds_up = dropped > unit / 2 || (dropped == unit / 2 && is_odd);
    if (rounds_up)
      near.digits++;
    if (reads_back(scratch, near, value, is_float))
      return near;

    near.digits++;
    if (is_power_of_two && !rounds_up && reads_back(scratch, near, value, is_float))
      return near;
  }
  return precise;
}

// As JavaScript does: plain from 1e-6 to below 1e21.
static void append_decimal(Buffer *out, Decimal decimal) {
  for (; decimal.digits % 10 == 0; decimal.digits /= 10)
    decimal.exponent++;

  char spelling[PRECISE_DIGITS + 1];
  char *start = spelling + sizeof spelling;
  for (uint64_t rest = decimal.digits; rest; rest /= 10)
    *--start = (char)('0' + rest % 10);
  Str digits = str_between(start, spelling + sizeof spelling);

  int point = (int)digits.size + decimal.exponent;
  bool is_plain = point > -6 && point <= 21;
  if (is_plain && point <= 0) {
    buffer_append(out, str_take(STR("0.00000"), (size_t)(2 - point)));
    buffer_append(out, digits);
    return;
  }

  size_t before_point = is_plain ? (size_t)point : 1;
  buffer_append(out, str_take(digits, MIN(before_point, digits.size)));
  if (before_point < digits.size) {
    buffer_push(out, '.');
    buffer_append(out, str_drop(digits, before_point));
  } else {
    buffer_fill(out, '0', before_point - digits.size);
  }
  if (!is_plain)
    buffer_format(out, "e%+d", point - 1);
}

void json_append_floating(Buffer *out, double value, bool is_float) {
  if (signbit(value)) {
    buffer_push(out, '-');
    value = -value;
  }
  if (value < 1e7 && value == (double)(uint32_t)value)
    number_append_unsigned(out, (uint32_t)value);
  else
    append_decimal(out, shortest_decimal(out, value, is_float));
}

// ---- Reading numbers ----

static size_t skip_digits(Str text, size_t at) {
  while (at < text.size && ascii_is_digit(text.data[at]))
    at++;
  return at;
}

static bool has_at(Str text, size_t at, char c) {
  return at < text.size && ascii_lower(text.data[at]) == c;
}

size_t json_number_size(Str text) {
  // Each part moves `start` to its digits, and is malformed if it has none.
  size_t start = has_at(text, 0, '-') ? 1 : 0;
  size_t end = has_at(text, start, '0') ? start + 1 : skip_digits(text, start);
  if (end > start && has_at(text, end, '.')) {
    start = end + 1;
    end = skip_digits(text, start);
  }
  if (end > start && has_at(text, end, 'e')) {
    bool has_sign = has_at(text, end + 1, '+') || has_at(text, end + 1, '-');
    start = has_sign ? end + 2 : end + 1;
    end = skip_digits(text, start);
  }
  return end > start ? end : 0;
}

static bool push_digit(uint64_t *value, uint64_t digit) {
  return !__builtin_mul_overflow(*value, 10, value) &&
         !__builtin_add_overflow(*value, digit, value);
}

// No float is involved, so every digit counts. The exponent only moves the point: in 1.25e1 two
// digits lie before it, and the 5 after it makes the number fractional.
JsonInteger json_parse_integer(Str text, uint64_t *value) {
  size_t point = skip_digits(text, 0);
  size_t end = has_at(text, point, '.') ? skip_digits(text, point + 1) : point;
  int64_t left_before_point = (int64_t)point;
  if (end < text.size)
    left_before_point += number_parse_exponent(str_drop(text, end));

  *value = 0;
  for (size_t at = 0; at < end; at++) {
    if (at == point)
      continue;
    uint64_t digit = (uint64_t)(text.data[at] - '0');
    if (left_before_point <= 0 && digit)
      return JSON_INTEGER_FRACTIONAL;
    if (left_before_point > 0 && !push_digit(value, digit))
      return JSON_INTEGER_HUGE;
    left_before_point--;
  }

  for (; left_before_point > 0 && *value; left_before_point--)
    if (!push_digit(value, 0))
      return JSON_INTEGER_HUGE;
  return JSON_INTEGER_EXACT;
}
