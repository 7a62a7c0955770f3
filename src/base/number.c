// libc does the hard conversions; this file keeps the locale's decimal point out of them.
#include "base/number.h"

#include "base/ascii.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// No double needs more than 768 digits to round correctly.
enum { MOST_DIGITS = 800, LARGEST_EXPONENT = 1000000000, SPELLING_SIZE = 48 };

bool number_parse_integer(Str text, uint64_t *value) {
  uint64_t base = 10;
  if (text.size > 2 && text.data[0] == '0' && ascii_lower(text.data[1]) == 'x') {
    base = 16;
    text = str_drop(text, 2);
  } else if (text.size && text.data[0] == '0') {
    base = 8;
  }

  *value = 0;
  for (size_t i = 0; i < text.size; i++) {
    uint64_t digit = (uint64_t)ascii_hex_value(text.data[i]);
    if (digit >= base || __builtin_mul_overflow(*value, base, value) ||
        __builtin_add_overflow(*value, digit, value))
      return false;
  }
  return text.size > 0;
}

int64_t number_parse_exponent(Str text) {
  if (text.size < 2 || ascii_lower(text.data[0]) != 'e')
    return 0;

  bool negative = text.data[1] == '-';
  int64_t exponent = 0;
  size_t start = negative || text.data[1] == '+' ? 2 : 1;
  for (size_t i = start; i < text.size && ascii_is_digit(text.data[i]); i++)
    exponent = MIN(exponent * 10 + (text.data[i] - '0'), LARGEST_EXPONENT);
  return negative ? -exponent : exponent;
}

// Respells the number as whole digits and an exponent, which needs no decimal point.
static const char *respell(Str text, char plain[MOST_DIGITS + SPELLING_SIZE]) {
  plain[0] = '0';
  size_t size = 1;
  int64_t exponent = 0;
  bool in_fraction = false;

  for (; text.size && (ascii_is_digit(*text.data) || *text.data == '.'); text = str_drop(text, 1)) {
    char c = *text.data;
    if (c == '.') {
      in_fraction = true;
      continue;
    }

    if (in_fraction)
      exponent--;
    if (size == MOST_DIGITS) {
      exponent++;
      if (c != '0')
        plain[size - 1] = '1'; // Dropped digits matter only in being zero or not.
    } else if (size > 1 || c != '0') {
      plain[size++] = c;
    }
  }

  (void)snprintf(plain + size, SPELLING_SIZE, "e%lld",
                 (long long)exponent + number_parse_exponent(text));
  return plain;
}

double number_parse_double(Str text) {
  char plain[MOST_DIGITS + SPELLING_SIZE];
  return strtod(respell(text, plain), NULL);
}

float number_parse_float(Str text) {
  char plain[MOST_DIGITS + SPELLING_SIZE];
  return strtof(respell(text, plain), NULL);
}

float number_narrow(double value) {
  const double halfway_past_largest = 3.4028235677973366e38;
  double magnitude = value < 0 ? -value : value;
  if (!(magnitude > (double)FLT_MAX))
    return (float)value;

  float limit = magnitude > halfway_past_largest ? INFINITY : FLT_MAX;
  return value < 0 ? -limit : limit;
}

void number_append_unsigned(Buffer *out, uint64_t value) {
  char digits[20];
  size_t start = sizeof digits;
  do {
    digits[--start] = (char)('0' + value % 10);
    value /= 10;
  } while (value);
  buffer_append(out, (Str){digits + start, sizeof digits - start});
}

void number_append_signed(Buffer *out, int64_t value) {
  if (value < 0)
    buffer_push(out, '-');
  number_append_unsigned(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

// Whatever in libc's spelling is not a digit, a sign or a letter is the decimal point.
static void append_spelling(Buffer *out, const char *spelling) {
  bool has_point = false;
  for (const char *c = spelling; *c; c++) {
    if (ascii_is_word(*c) || *c == '-' || *c == '+') {
      buffer_push(out, *c);
    } else if (!has_point) {
      buffer_push(out, '.');
      has_point = true;
    }
  }
}

void number_append_double(Buffer *out, double value) {
  char spelling[SPELLING_SIZE];
  (void)snprintf(spelling, sizeof spelling, "%.15g", value);
  if (strtod(spelling, NULL) != value)
    (void)snprintf(spelling, sizeof spelling, "%.17g", value);
  append_spelling(out, isnan(value) ? "nan" : spelling);
}

void number_append_float(Buffer *out, float value) {
  char spelling[SPELLING_SIZE];
  (void)snprintf(spelling, sizeof spelling, "%.6g", (double)value);
  if (strtof(spelling, NULL) != value || fpclassify(value) == FP_SUBNORMAL)
    (void)snprintf(spelling, sizeof spelling, "%.9g", (double)value);
  append_spelling(out, isnan(value) ? "nan" : spelling);
}
