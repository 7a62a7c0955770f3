// Checking and converting case styles.
#include "lint/spelling.h"

#include "base/ascii.h"
#include "base/buffer.h"

// All but the underscore are found only in the names of files.
static bool is_separator(char c) {
  return c == '_' || c == '-' || c == '.' || c == ' ';
}

bool spelling_is_pascal(Str name) {
  return !ascii_is_lower(name.data[0]) && !str_has_byte(name, '_');
}

bool spelling_is_snake(Str name, LetterCase letters) {
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    if (letters == CASE_LOWER ? ascii_is_upper(c) : ascii_is_lower(c))
      return false;
    if (is_separator(c) && (c != '_' || !i || i + 1 == name.size || name.data[i - 1] == '_'))
      return false;
  }
  return true;
}

Str spelling_pascal(Arena *arena, Str name) {
  Buffer out = {.arena = arena};
  for (size_t i = 0; i < name.size; i++)
    if (name.data[i] != '_')
      buffer_push(&out, !i || name.data[i - 1] == '_' ? ascii_upper(name.data[i]) : name.data[i]);
  return buffer_finish(&out);
}

// A capital starts a word if a small letter stands on either side: "HTTPServer" has two words.
static bool starts_word(Str name, size_t i) {
  if (is_separator(name.data[i - 1]))
    return true;
  return ascii_is_upper(name.data[i]) && (ascii_is_lower(name.data[i - 1]) ||
                                          (i + 1 < name.size && ascii_is_lower(name.data[i + 1])));
}

Str spelling_snake(Arena *arena, Str name, LetterCase letters) {
  Buffer out = {.arena = arena};
  for (size_t i = 0; i < name.size; i++) {
    if (is_separator(name.data[i]))
      continue;
    if (out.size && starts_word(name, i))
      buffer_push(&out, '_');
    buffer_push(&out, (letters == CASE_LOWER ? ascii_lower : ascii_upper)(name.data[i]));
  }
  return buffer_finish(&out);
}

Str spelling_strip_prefix(Str name, Str prefix) {
  size_t at = 0;
  FOR_EACH(const char, c, prefix.data, prefix.size) {
    if (*c == '_')
      continue;
    while (at < name.size && name.data[at] == '_')
      at++;
    if (at == name.size || ascii_upper(name.data[at++]) != ascii_upper(*c))
      return name;
  }
  return at < name.size && name.data[at] == '_' ? str_drop(name, at + 1) : name;
}

bool spelling_ends_with(Str name, Str words) {
  return str_ends_with(name, words) &&
         (name.size == words.size || name.data[name.size - words.size - 1] == '_');
}
