// Editors spell one path in many ways, so URIs are never compared; their paths are.
#include "lsp/protocol/uri.h"

#include "base/ascii.h"
#include "base/buffer.h"
#include "base/path.h"

#define FILE_SCHEME STR("file:")

static Str decode_escapes(Arena *arena, Str text) {
  Buffer out = {.arena = arena};
  for (size_t at = 0; at < text.size; at++) {
    int high = text.data[at] == '%' && at + 2 < text.size ? ascii_hex_value(text.data[at + 1]) : -1;
    int low = high >= 0 ? ascii_hex_value(text.data[at + 2]) : -1;
    if (low < 0) {
      buffer_push(&out, text.data[at]);
    } else {
      buffer_push(&out, (char)(high * 16 + low));
      at += 2;
    }
  }
  return buffer_finish(&out);
}

Str uri_to_path(Arena *arena, Str uri) {
  if (!str_equal_ignoring_case(str_take(uri, MIN(uri.size, FILE_SCHEME.size)), FILE_SCHEME))
    return (Str){0};

  Str path = decode_escapes(arena, str_drop(uri, FILE_SCHEME.size));
  if (!str_starts_with(path, STR("/")) || str_has_byte(path, '\0'))
    return (Str){0};

  if (str_starts_with(path, STR("//"))) {
    Str host = str_before(str_drop(path, 2), '/');
    if (!host.size || str_equal_ignoring_case(host, STR("localhost")))
      path = str_drop(path, 2 + host.size);
    else if (!path_volume(path).size)
      return (Str){0};
  }

  Str after_slash = str_without(path, STR("/"));
  if (str_ends_with(path_volume(after_slash), STR(":")))
    path = str_format(arena, "%c%s", ascii_upper(after_slash.data[0]), after_slash.data + 1);
  return path_absolute(arena, STR(""), path);
}

Str uri_from_path(Arena *arena, Str path) {
  Buffer uri = {.arena = arena};
  buffer_append(&uri, FILE_SCHEME);

  Str volume = path_volume(path);
  if (str_ends_with(volume, STR(":"))) {
    buffer_format(&uri, "///%.*s", STR_ARG(volume));
    path = str_drop(path, volume.size);
  } else if (!volume.size) {
    buffer_append_text(&uri, "//");
  }

  FOR_EACH(const char, c, path.data, path.size) {
    if (ascii_is_word(*c) || str_has_byte(STR("/.-~"), *c))
      buffer_push(&uri, *c);
    else
      buffer_format(&uri, "%%%02X", (unsigned)(uint8_t)*c);
  }
  return buffer_finish(&uri);
}
