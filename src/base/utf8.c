// UTF-8 as RFC 3629 has it: no overlong forms, no surrogates, nothing past U+10FFFF.
#include "base/utf8.h"

// The least code point that takes 1, 2, 3 and 4 bytes.
static const uint32_t LEAST_OF_SIZE[] = {0, 0, 0x80, 0x800, 0x10000};

size_t utf8_decode(Str text, uint32_t *code_point) {
  if (!text.size)
    return 0;

  uint32_t lead = (uint8_t)text.data[0];
  *code_point = lead;
  if (lead < 0x80)
    return 1;

  size_t size = 2 + (size_t)(lead >= 0xe0) + (size_t)(lead >= 0xf0);
  if (lead < 0xc0 || lead >= 0xf8 || size > text.size)
    return 0;

  uint32_t value = lead & (0x7fU >> size);
  for (size_t i = 1; i < size; i++) {
    uint32_t byte = (uint8_t)text.data[i];
    if ((byte & 0xc0) != 0x80)
      return 0;
    value = value << 6 | (byte & 0x3f);
  }

  if (value < LEAST_OF_SIZE[size] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
    return 0;
  *code_point = value;
  return size;
}

void utf8_append(Buffer *out, uint32_t code_point) {
  static const uint32_t LEAD_MARK[] = {0, 0, 0xc0, 0xe0, 0xf0};
  size_t size = 4;
  while (code_point < LEAST_OF_SIZE[size])
    size--;

  buffer_push(out, (char)(LEAD_MARK[size] | code_point >> 6 * (size - 1)));
  while (--size)
    buffer_push(out, (char)(0x80 | (code_point >> 6 * (size - 1) & 0x3f)));
}

bool utf8_is_valid(Str text) {
  while (text.size) {
    uint64_t eight = UINT64_MAX;
    if (text.size >= sizeof eight)
      memcpy(&eight, text.data, sizeof eight);

    uint32_t ignored;
    size_t size = eight & UINT64_C(0x8080808080808080) ? utf8_decode(text, &ignored) : sizeof eight;
    if (!size)
      return false;
    text = str_drop(text, size);
  }
  return true;
}
