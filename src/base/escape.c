// Writing and reading backslash escapes.
#include "base/escape.h"

#include "base/ascii.h"
#include "base/utf8.h"

static const char WRITTEN_AS[128] = {
    ['\n'] = 'n', ['\r'] = 'r', ['\t'] = 't', ['"'] = '"', ['\''] = '\'', ['\\'] = '\\',
};

static const char READ_AS[128] = {
    ['a'] = '\a', ['b'] = '\b',  ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t',
    ['v'] = '\v', ['\\'] = '\\', ['?'] = '?',  ['\''] = '\'', ['"'] = '"',
};

// Whether eight bytes all lie from "(" to "~", past both quotes, and none is a backslash.
static bool are_plain(const char *bytes) {
  const uint64_t ones = UINT64_MAX / 0xff;
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
  uint64_t below_or_above = (word - ones * ('\'' + 1)) | (word + ones) | word;
  return !((below_or_above | ((word ^ ones * '\\') - ones)) & ones * 0x80);
}

// Copies the text if it is plain throughout, as names are. The last step overlaps the one before.
static bool copy_if_plain(char *to, Str text) {
  const size_t step = sizeof(uint64_t);
  if (text.size < step)
    return false;

  for (size_t at = 0; at < text.size; at += step) {
    size_t start = MIN(at, text.size - step);
    if (!are_plain(text.data + start))
      return false;
    memcpy(to + start, text.data + start, step);
  }
  return true;
}

void escape_append(Buffer *out, Str bytes) {
  char *start = buffer_reserve(out, bytes.size * 4);
  if (copy_if_plain(start, bytes)) {
    out->size += bytes.size;
    return;
  }

  char *at = start;
  for (size_t i = 0; i < bytes.size; i++) {
    uint8_t byte = (uint8_t)bytes.data[i];
    if (byte < 0x7f && WRITTEN_AS[byte]) {
      *at++ = '\\';
      *at++ = WRITTEN_AS[byte];
    } else if (byte >= ' ' && byte < 0x7f) {
      *at++ = (char)byte;
    } else {
      *at++ = '\\';
      for (int shift = 6; shift >= 0; shift -= 3)
        *at++ = (char)('0' + (byte >> shift & 7));
    }
  }
  out->size += (size_t)(at - start);
}

// Reads `least` to `most` digits from text[start]. Returns where they end, or 0 if too few.
static size_t read_digits(Str text, size_t start, size_t least, size_t most, uint32_t base,
                          uint32_t *value) {
  size_t end = start;
  for (*value = 0; end < text.size && end - start < most; end++) {
    uint32_t digit = (uint32_t)ascii_hex_value(text.data[end]);
    if (digit >= base)
      break;
    *value = *value * base + digit;
  }
  return end - start >= least ? end : 0;
}

static size_t read_escape(Str text, uint32_t *value) {
  *value = 0;
  if (text.size < 2 || text.data[0] != '\\')
    return 0;

  uint8_t letter = (uint8_t)text.data[1];
  if (letter < COUNT_OF(READ_AS) && READ_AS[letter]) {
    *value = (uint8_t)READ_AS[letter];
    return 2;
  }

  if (letter == 'x' || letter == 'X')
    return read_digits(text, 2, 1, 2, 16, value);
  if (letter == 'u')
    return read_digits(text, 2, 4, 4, 16, value);
  if (letter != 'U')
    return read_digits(text, 1, 1, 3, 8, value);
  size_t size = read_digits(text, 2, 8, 8, 16, value);
  return *value <= 0x1fffff ? size : 0;
}

size_t escape_size(Str text) {
  uint32_t ignored;
  return read_escape(text, &ignored);
}

bool escape_decode(Buffer *out, Str text) {
  for (size_t plain; (plain = str_find_byte(text, '\\')) != STR_NOT_FOUND;) {
    buffer_append(out, str_take(text, plain));
    text = str_drop(text, plain);

    uint32_t value;
    size_t size = read_escape(text, &value);
    if (!size)
      return false;
    bool is_unicode = ascii_lower(text.data[1]) == 'u';
    text = str_drop(text, size);

    uint32_t low;
    if (is_unicode && utf16_is_high_surrogate(value) && str_starts_with(text, STR("\\u")) &&
        read_escape(text, &low) && utf16_is_low_surrogate(low)) {
      value = utf16_join(value, low);
      text = str_drop(text, strlen("\\udc00"));
    }

    if (!is_unicode)
      buffer_push(out, (char)value);
    else if (value > 0x10ffff)
      buffer_format(out, "\\U%08x", (unsigned)value); // protoc keeps these as text.
    else
      utf8_append(out, value);
  }
  buffer_append(out, text);
  return true;
}
