// Searching, comparing and making strings.
#include "base/str.h"

#include "base/ascii.h"

#include <stdio.h>

size_t str_find(Str s, Str needle) {
  if (!needle.size)
    return 0;

  for (size_t at = 0; at + needle.size <= s.size; at++) {
    size_t skip = str_find_byte(str_drop(s, at), needle.data[0]);
    if (skip == STR_NOT_FOUND)
      break;
    at += skip;
    if (str_starts_with(str_drop(s, at), needle))
      return at;
  }
  return STR_NOT_FOUND;
}

size_t str_find_last_byte(Str s, char byte) {
  for (size_t at = s.size; at-- > 0;)
    if (s.data[at] == byte)
      return at;
  return STR_NOT_FOUND;
}

Str str_before(Str s, char byte) {
  size_t at = str_find_byte(s, byte);
  return at == STR_NOT_FOUND ? s : str_take(s, at);
}

Str str_after_last(Str s, char byte) {
  size_t at = str_find_last_byte(s, byte);
  return at == STR_NOT_FOUND ? s : str_drop(s, at + 1);
}

Str str_before_last(Str s, char byte) {
  size_t at = str_find_last_byte(s, byte);
  return str_take(s, at == STR_NOT_FOUND ? 0 : at);
}

int str_compare(Str a, Str b) {
  size_t shared = MIN(a.size, b.size);
  int order = shared ? memcmp(a.data, b.data, shared) : 0;
  return order ? order : (a.size > b.size) - (a.size < b.size);
}

bool str_equal_ignoring_case(Str a, Str b) {
  if (a.size != b.size)
    return false;
  for (size_t i = 0; i < a.size; i++)
    if (ascii_lower(a.data[i]) != ascii_lower(b.data[i]))
      return false;
  return true;
}

Str str_trim(Str s) {
  while (s.size && ascii_is_space(s.data[0]))
    s = str_drop(s, 1);
  while (s.size && ascii_is_space(s.data[s.size - 1]))
    s.size--;
  return s;
}

Str str_copy(Arena *arena, Str s) {
  char *copy = arena_alloc(arena, s.size + 1);
  if (s.size)
    memcpy(copy, s.data, s.size);
  copy[s.size] = '\0';
  return (Str){copy, s.size};
}

Str str_vformat(Arena *arena, const char *format, va_list arguments) {
  char small[256];
  va_list again;
  va_copy(again, arguments);
  int size = vsnprintf(small, sizeof small, format, again);
  va_end(again);
  if (size < 0)
    arena_exhausted(arena);

  if ((size_t)size < sizeof small)
    return str_copy(arena, (Str){small, (size_t)size});
  char *text = arena_alloc(arena, (size_t)size + 1);
  (void)vsnprintf(text, (size_t)size + 1, format, arguments);
  return (Str){text, (size_t)size};
}

Str str_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str text = str_vformat(arena, format, arguments);
  va_end(arguments);
  return text;
}

Str str_clip(Arena *arena, Str s, size_t limit) {
  return str_format(arena, "%.*s%s", STR_ARG(str_take(s, MIN(s.size, limit))),
                    s.size > limit ? "..." : "");
}
