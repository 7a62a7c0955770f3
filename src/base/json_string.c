// Runs that need no escape are copied whole; the characters between them are taken one by one.
#include "base/json_string.h"

#include "base/utf8.h"

enum {
  DELETE = 0x7f,
  LAST_CONTROL = 0x9f,
  LINE_SEPARATOR = 0x2028,
  PARAGRAPH_SEPARATOR = 0x2029,
  REPLACEMENT_CHARACTER = 0xfffd,
};

static ALWAYS_INLINE bool stands_for_itself(uint8_t byte, bool is_utf8) {
  if (byte < ' ' || byte == '"' || byte == '\\')
    return false;
  return is_utf8 ? byte != DELETE : byte < DELETE;
}

// Appends the character that starts `text`, and returns its size there.
static size_t append_special(Buffer *out, Str text, bool is_utf8) {
  static const char LETTERS[' '] = {
      ['\b'] = 'b', ['\f'] = 'f', ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't'};
  uint32_t c;
  size_t size = utf8_decode(text, &c);
  if (!size) {
    utf8_append(out, REPLACEMENT_CHARACTER);
    return 1;
  }

  if (c == '"' || c == '\\') {
    buffer_push(out, '\\');
    buffer_push(out, (char)c);
  } else if (is_utf8 && c < COUNT_OF(LETTERS) && LETTERS[c]) {
    buffer_push(out, '\\');
    buffer_push(out, LETTERS[c]);
  } else if (c <= LAST_CONTROL || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR) {
    buffer_format(out, "\\u%04x", (unsigned)c);
  } else {
    buffer_append(out, str_take(text, size));
  }
  return size;
}

static ALWAYS_INLINE void append_quoted(Buffer *out, Str text, bool is_utf8) {
  buffer_push(out, '"');
  while (text.size) {
    size_t plain = 0;
    while (plain < text.size && stands_for_itself((uint8_t)text.data[plain], is_utf8))
      plain++;
    buffer_append(out, str_take(text, plain));
    text = str_drop(text, plain);

    if (text.size)
      text = str_drop(text, append_special(out, text, is_utf8));
  }
  buffer_push(out, '"');
}

void json_append_string(Buffer *out, Str text) {
  append_quoted(out, text, true);
}

void json_append_unchecked_string(Buffer *out, Str text) {
  append_quoted(out, text, false);
}
