// The layout of the text around an offset.
#include "edit/lines.h"

#include "base/ascii.h"
#include "base/utf8.h"

static bool is_blank(char c) {
  return c != '\n' && ascii_is_space(c);
}

uint32_t blanks_start(Str text, uint32_t offset) {
  while (offset && is_blank(text.data[offset - 1]))
    offset--;
  return offset;
}

uint32_t blanks_end(Str text, uint32_t offset) {
  while (offset < text.size && is_blank(text.data[offset]))
    offset++;
  return offset;
}

bool starts_line(Str text, uint32_t offset) {
  offset = blanks_start(text, offset);
  return offset <= utf8_mark_size(text) || text.data[offset - 1] == '\n';
}

bool ends_line(Str text, uint32_t offset) {
  offset = blanks_end(text, offset);
  return offset == text.size || text.data[offset] == '\n';
}

uint32_t line_start(Str text, uint32_t offset) {
  while (offset && text.data[offset - 1] != '\n')
    offset--;
  return offset;
}

uint32_t next_line_start(Str text, uint32_t offset) {
  size_t size = str_find_byte(str_drop(text, offset), '\n');
  return (uint32_t)(size == STR_NOT_FOUND ? text.size : offset + size + 1);
}
