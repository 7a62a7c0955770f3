// Strings and comments of the generated languages.
#include "languages/common/quoting.h"

#include "base/utf8.h"

static const char HEX_DIGITS[] = "0123456789abcdef";

static bool is_printable(uint8_t byte) {
  return byte >= ' ' && byte <= '~';
}

// `#` and `$` interpolate, in Ruby and in PHP. `@` could start an insertion point.
static const bool IS_SPECIAL_IN_STRING[256] = {
    ['"'] = true, ['\\'] = true, ['#'] = true, ['$'] = true, ['@'] = true};

static bool is_plain_in_string(uint8_t byte) {
  return is_printable(byte) & !IS_SPECIAL_IN_STRING[byte];
}

void quote_bytes(Buffer *out, Str bytes) {
  char *at = buffer_reserve(out, 4 * bytes.size + 2);
  *at++ = '"';

  // In a descriptor, letters and tags alternate too often to predict. So there is no branch: the
  // escape is always written, and a plain byte takes the place of its backslash.
  for (size_t i = 0; i < bytes.size; i++) {
    uint8_t byte = (uint8_t)bytes.data[i];
    size_t is_escaped = !is_plain_in_string(byte);
    const char first[2] = {(char)byte, '\\'};
    at[0] = first[is_escaped];
    at[1] = 'x';
    at[2] = HEX_DIGITS[byte >> 4];
    at[3] = HEX_DIGITS[byte & 15];
    at += 1 + 3 * is_escaped;
  }

  *at++ = '"';
  out->size = (size_t)(at - out->data);
}

Str quoted_bytes(Arena *arena, Str bytes) {
  Buffer literal = {.arena = arena};
  quote_bytes(&literal, bytes);
  return buffer_view(&literal);
}

Str quoted_python_text(Arena *arena, Str text) {
  Buffer literal = {.arena = arena};
  buffer_push(&literal, '"');
  while (text.size) {
    uint8_t byte = (uint8_t)text.data[0];
    uint32_t code_point;
    size_t size = utf8_decode(text, &code_point);
    if (!size)
      buffer_format(&literal, "\\udc%02x", byte);
    else if (size == 1 && !is_plain_in_string(byte))
      buffer_format(&literal, "\\x%02x", byte);
    else
      buffer_append(&literal, str_take(text, size));
    text = str_drop(text, MAX(size, 1));
  }
  buffer_push(&literal, '"');
  return buffer_view(&literal);
}

// Whether a colon after `before` would complete a directive that works anywhere in a file: mypy's
// `# mypy:`, even in a string, or Ruby's `shareable_constant_value:`, in any of its spellings.
static bool ends_with_directive(Str before) {
  before = str_trim(before);
  if (str_ends_with(before, STR("mypy")))
    return true;

  size_t ruby_size = STR("shareable_constant_value").size;
  if (before.size < ruby_size)
    return false;
  Str last_word = str_drop(before, before.size - ruby_size);
  return str_equal_ignoring_case(str_take(last_word, STR("shareable").size), STR("shareable"));
}

// What to write for the ASCII character at `at`. The data is NULL if it can stay.
static Str comment_replacement(Str text, size_t at, CommentKind kind) {
  Str after = str_drop(text, at + 1);
  switch (text.data[at]) {
  case '\\':
    return kind == COMMENT_DOCSTRING ? STR("\\\\") : (Str){0};
  case '"':
    if (kind == COMMENT_DOCSTRING && (!after.size || after.data[0] == '"'))
      return STR("\\\"");
    return (Str){0};
  case '*':
    return kind == COMMENT_DOC_BLOCK && str_starts_with(after, STR("/")) ? STR("&#42;") : (Str){0};
  case '@':
    if (kind == COMMENT_DOC_BLOCK)
      return STR("&#64;");
    return str_starts_with(after, STR("@protoc_insertion_point")) ? STR("@ ") : (Str){0};
  case ':':
    return ends_with_directive(str_take(text, at)) ? STR(" -") : (Str){0};
  case '\t':
    return (Str){0};
  default:
    return STR(" ");
  }
}

static const bool IS_SPECIAL_IN_COMMENT[256] = {
    ['\\'] = true, ['"'] = true, ['*'] = true, ['@'] = true, [':'] = true};

void quote_comment_line(Buffer *out, Str text, CommentKind kind) {
  size_t copied = 0;
  for (size_t at = 0; at < text.size; at++) {
    uint8_t byte = (uint8_t)text.data[at];
    if (LIKELY(is_printable(byte) && !IS_SPECIAL_IN_COMMENT[byte]))
      continue;

    Str replacement = {0};
    if (byte < 0x80) {
      replacement = comment_replacement(text, at, kind);
    } else {
      uint32_t code_point;
      size_t size = utf8_decode(str_drop(text, at), &code_point);
      if (size)
        at += size - 1;
      else
        replacement = STR("\xef\xbf\xbd"); // U+FFFD
    }

    if (replacement.data) {
      buffer_append(out, str_drop(str_take(text, at), copied));
      buffer_append(out, replacement);
      copied = at + 1;
    }
  }
  buffer_append(out, str_drop(text, copied));
}
