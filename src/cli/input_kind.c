// A binary message that is cut short can be printable from end to end: field 1 with 32 bytes starts
// with a line feed and a space. So text is named only by its shape, and doubt counts as binary.
#include "cli/input_kind.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "wire/wire.h"

static bool is_printable(Str bytes) {
  FOR_EACH(const char, c, bytes.data, bytes.size)
    if ((uint8_t)*c < ' ' && *c != '\n' && *c != '\r' && *c != '\t')
      return false;
  return utf8_is_valid(bytes);
}

static size_t count_leading(Str text, bool (*belongs)(char c)) {
  size_t count = 0;
  while (count < text.size && belongs(text.data[count]))
    count++;
  return count;
}

static bool fits_hex(char c) {
  return ascii_hex_value(c) >= 0 || ascii_is_space(c);
}

static bool fits_base64(char c) {
  return ascii_is_word(c) || str_has_byte(STR("+/-=\r\n"), c);
}

static bool fits_field_name(char c) {
  return ascii_is_word(c) || str_has_byte(STR("[]./"), c);
}

// After any comments, a field's name and then ":", "{" or "<".
static bool starts_as_text_format(Str text) {
  while (str_starts_with(text, STR("#")))
    text = str_trim(str_drop(text, str_before(text, '\n').size));
  size_t name_size = count_leading(text, fits_field_name);
  Str rest = str_trim(str_drop(text, name_size));
  return name_size && rest.size && str_has_byte(STR(":{<"), rest.data[0]);
}

InputKind input_kind_of(Str bytes) {
  if (str_starts_with(bytes, STR("\xff\xfe")) || str_starts_with(bytes, STR("\xfe\xff")))
    return INPUT_UTF16;
  Str text = str_trim(str_drop(bytes, utf8_mark_size(bytes)));
  if (!text.size || !is_printable(bytes))
    return INPUT_BINARY;

  if (starts_as_text_format(text))
    return INPUT_TEXT_FORMAT;
  char last = text.data[text.size - 1];
  if ((text.data[0] == '{' && last == '}') || (text.data[0] == '[' && last == ']'))
    return INPUT_JSON;

  // What starts as a string field, and does not end as a line, may well be one.
  bool starts_as_string = ((uint8_t)bytes.data[0] & 7) == WIRE_BYTES;
  if (starts_as_string && !str_ends_with(bytes, STR("\n")))
    return INPUT_BINARY;
  if (count_leading(text, fits_hex) == text.size)
    return INPUT_HEX;
  return count_leading(text, fits_base64) == text.size ? INPUT_BASE64 : INPUT_OTHER_TEXT;
}
