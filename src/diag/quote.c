// Escaping, by a table for each format.
#include "diag/quote.h"

#include "base/ascii.h"
#include "base/json_string.h"
#include "base/path.h"
#include "base/utf8.h"
#include "diag/render.h"

// For each printable ASCII character that cannot stand for itself, what does.
typedef const char *const Escapes[128];

static Escapes XML = {['"'] = "&quot;", ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;"};
static Escapes GITHUB_TEXT = {['%'] = "%25"};
static Escapes GITHUB_PROPERTY = {['%'] = "%25", [':'] = "%3A", [','] = "%2C"};

// Appends the printable ASCII at the start of `text`, and returns what is left.
static Str put_printable(Buffer *out, Str text, Escapes escapes) {
  size_t start = 0;
  size_t at = 0;
  for (; at < text.size && text.data[at] >= ' ' && text.data[at] <= '~'; at++) {
    const char *escape = escapes[(uint8_t)text.data[at]];
    if (UNLIKELY(escape)) {
      buffer_append(out, str_drop(str_take(text, at), start));
      buffer_append_text(out, escape);
      start = at + 1;
    }
  }
  buffer_append(out, str_drop(str_take(text, at), start));
  return str_drop(text, at);
}

// Takes one character off `*text`. A byte that is not part of one reads as U+FFFD.
static uint32_t take_character(Str *text) {
  uint32_t code_point;
  size_t size = utf8_decode(*text, &code_point);
  *text = str_drop(*text, MAX(size, 1));
  return size ? code_point : 0xfffd;
}

void quote_json(Buffer *out, Str text) {
  json_append_unchecked_string(out, text);
}

// XML and GitHub cannot carry control characters at all, so they are spelled as on a terminal.
static void put_spelled(Buffer *out, Str text, Escapes escapes, const char *line_end) {
  while ((text = put_printable(out, text, escapes)).size) {
    const char *start = text.data;
    uint32_t c = take_character(&text);
    if (c == '\n')
      buffer_append_text(out, line_end);
    else if (c == 0xfffe || c == 0xffff)
      buffer_format(out, "\\u%04x", (unsigned)c);
    else
      render_harmless(out, str_between(start, text.data));
  }
}

void quote_xml(Buffer *out, Str text) {
  put_spelled(out, text, XML, "&#10;");
}

void quote_github_text(Buffer *out, Str text) {
  put_spelled(out, text, GITHUB_TEXT, "%0A");
}

void quote_github_property(Buffer *out, Str text) {
  put_spelled(out, text, GITHUB_PROPERTY, "%0A");
}

void quote_uri(Buffer *out, Str path) {
  // A shared folder's host is the URI's, and a drive follows an empty host: file:///C:/a.
  Str volume = path_volume(path);
  buffer_push(out, '"');
  if (str_ends_with(volume, STR(":"))) {
    buffer_format(out, "file:///%.*s", STR_ARG(volume));
    path = str_drop(path, volume.size);
  } else if (path_is_absolute(path)) {
    buffer_append_text(out, volume.size ? "file:" : "file://");
  }

  FOR_EACH(const char, c, path.data, path.size) {
    if (path_is_slash(*c))
      buffer_push(out, '/');
    else if (ascii_is_word(*c) || *c == '.' || *c == '-' || *c == '~')
      buffer_push(out, *c);
    else
      buffer_format(out, "%%%02X", (unsigned)(uint8_t)*c);
  }
  buffer_push(out, '"');
}
