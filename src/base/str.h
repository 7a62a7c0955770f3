// Str: a view of bytes that something else owns. It may hold NULs and need not end in one.
#pragma once

#include "base/arena.h"

#include <stdarg.h>

typedef struct Str {
  const char *data;
  size_t size;
} Str;

#define STR_INIT(literal)                                                                          \
  { "" literal, sizeof(literal) - 1 }
#define STR(literal) ((Str)STR_INIT(literal))

// The two arguments of a "%.*s".
#define STR_ARG(s) (int)(s).size, ((s).size ? (s).data : "")

#define STR_NOT_FOUND SIZE_MAX

static inline Str str_from(const char *text) {
  return (Str){text, strlen(text)};
}

static inline Str str_between(const char *start, const char *end) {
  return (Str){start, (size_t)(end - start)};
}

// The first `count` bytes, and all but them.
static inline Str str_take(Str s, size_t count) {
  return (Str){s.data, count};
}

static inline Str str_drop(Str s, size_t count) {
  return count ? (Str){s.data + count, s.size - count} : s;
}

static inline bool str_equal(Str a, Str b) {
  return a.size == b.size && (!b.size || memcmp(a.data, b.data, b.size) == 0);
}

static inline bool str_is(Str s, const char *text) {
  return str_equal(s, str_from(text));
}

static inline bool str_starts_with(Str s, Str prefix) {
  return s.size >= prefix.size && str_equal(str_take(s, prefix.size), prefix);
}

static inline bool str_ends_with(Str s, Str suffix) {
  return s.size >= suffix.size && str_equal(str_drop(s, s.size - suffix.size), suffix);
}

static inline size_t str_find_byte(Str s, char byte) {
  const char *found = s.size ? memchr(s.data, byte, s.size) : NULL;
  return found ? (size_t)(found - s.data) : STR_NOT_FOUND;
}

static inline bool str_has_byte(Str s, char byte) {
  return str_find_byte(s, byte) != STR_NOT_FOUND;
}

// Cuts `*rest` at the next separator: `while (str_split(&rest, '.', &part))`. There is always one
// more part than there are separators, unless `rest.data` is NULL.
static inline bool str_split(Str *rest, char separator, Str *part) {
  if (!rest->data)
    return false;
  size_t at = str_find_byte(*rest, separator);
  *part = at == STR_NOT_FOUND ? *rest : str_take(*rest, at);
  *rest = at == STR_NOT_FOUND ? (Str){0} : str_drop(*rest, at + 1);
  return true;
}

// Without `prefix`, if it starts so.
static inline Str str_without(Str s, Str prefix) {
  return str_starts_with(s, prefix) ? str_drop(s, prefix.size) : s;
}

// What precedes the first such byte, and what follows the last. With none, it is all of `s`.
Str str_before(Str s, char byte);
Str str_after_last(Str s, char byte);
// The rest of `s` beside str_after_last(): empty if there is no such byte.
Str str_before_last(Str s, char byte);

size_t str_find(Str s, Str needle);
size_t str_find_last_byte(Str s, char byte);
int str_compare(Str a, Str b);
bool str_equal_ignoring_case(Str a, Str b);

// Without ASCII white space at either end.
Str str_trim(Str s);

// These results are followed by a NUL, so their `data` serves as a C string.
Str str_copy(Arena *arena, Str s);
// The first `limit` bytes, with "..." if there are more.
Str str_clip(Arena *arena, Str s, size_t limit);
Str str_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
Str str_vformat(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

// Takes the next piece of some output. Returning false stops the writing.
typedef bool ByteSink(void *context, Str bytes);
