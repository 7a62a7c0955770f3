// Character classes that, unlike <ctype.h>, ignore the locale.
#pragma once

#include <stdbool.h>

static inline bool ascii_is_digit(char c) {
  return c >= '0' && c <= '9';
}
static inline bool ascii_is_octal(char c) {
  return c >= '0' && c <= '7';
}
static inline bool ascii_is_upper(char c) {
  return c >= 'A' && c <= 'Z';
}
static inline bool ascii_is_lower(char c) {
  return c >= 'a' && c <= 'z';
}
static inline bool ascii_is_letter(char c) {
  return ascii_is_lower((char)(c | 0x20));
}
static inline bool ascii_is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}
static inline bool ascii_starts_word(char c) {
  return ascii_is_letter(c) || c == '_';
}
static inline bool ascii_is_word(char c) {
  return ascii_starts_word(c) || ascii_is_digit(c);
}
static inline char ascii_lower(char c) {
  return (char)(ascii_is_upper(c) ? c + ('a' - 'A') : c);
}
static inline char ascii_upper(char c) {
  return (char)(ascii_is_lower(c) ? c - ('a' - 'A') : c);
}

// The value of a hexadecimal digit, or -1.
static inline int ascii_hex_value(char c) {
  char lower = ascii_lower(c);
  if (lower >= 'a' && lower <= 'f')
    return lower - 'a' + 10;
  return ascii_is_digit(c) ? c - '0' : -1;
}
