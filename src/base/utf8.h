// UTF-8.
#pragma once

#include "base/buffer.h"

// Reads one character. Returns its size in bytes, or 0 if `text` does not start with a valid one.
size_t utf8_decode(Str text, uint32_t *code_point);

// Takes any value up to 0x10ffff, surrogates included.
void utf8_append(Buffer *out, uint32_t code_point);

bool utf8_is_valid(Str text);

// The size of the byte order mark that starts `text`: 3 or 0.
static inline uint32_t utf8_mark_size(Str text) {
  return str_starts_with(text, STR("\xef\xbb\xbf")) ? 3 : 0;
}

static inline bool utf16_is_high_surrogate(uint32_t unit) {
  return unit >= 0xd800 && unit < 0xdc00;
}

static inline bool utf16_is_low_surrogate(uint32_t unit) {
  return unit >= 0xdc00 && unit < 0xe000;
}

static inline uint32_t utf16_join(uint32_t high, uint32_t low) {
  return 0x10000 + ((high - 0xd800) << 10 | (low - 0xdc00));
}
