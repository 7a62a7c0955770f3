// Decoding files as people save them, and finding positions in them.
#include "source/source.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "base/vector.h"
#include "os/file.h"

enum { TAB_WIDTH = 8, NEARBY_ANCHORS = 8 };

static uint32_t utf16_unit(const char *at, Encoding encoding) {
  uint32_t first = (uint8_t)at[0];
  uint32_t second = (uint8_t)at[1];
  return encoding == ENCODING_UTF16_LE ? second << 8 | first : first << 8 | second;
}

static bool convert_utf16(Arena *arena, Source *source, Str bytes) {
  Buffer text = {.arena = arena};
  for (size_t at = 2; at + 1 < bytes.size; at += 2) {
    uint32_t unit = utf16_unit(bytes.data + at, source->encoding);
    uint32_t next = utf16_unit(bytes.data + at + 2, source->encoding); // At worst, the padding.
    if (utf16_is_high_surrogate(unit) && utf16_is_low_surrogate(next)) {
      unit = utf16_join(unit, next);
      at += 2;
    } else if (utf16_is_high_surrogate(unit) || utf16_is_low_surrogate(unit)) {
      return false;
    }
    utf8_append(&text, unit);
  }
  memset(buffer_reserve(&text, SCAN_PADDING), 0, SCAN_PADDING);
  source->text = buffer_view(&text);
  return bytes.size % 2 == 0;
}

// A `//` comment ends only at LF, so in a file without one it swallows all that follows. Other such
// files mean the same to protoc as to a person, and are left as they are.
static bool has_runaway_comment(Str text) {
  if (str_has_byte(text, '\n') || !str_has_byte(text, '\r'))
    return false;
  for (size_t at = 0; at < text.size; at++) {
    Str rest = str_drop(text, at);
    char quote = text.data[at];
    if (str_starts_with(rest, STR("//")))
      return str_has_byte(rest, '\r');
    if (str_starts_with(rest, STR("/*")))
      at += MIN(str_find(str_drop(rest, 2), STR("*/")), rest.size) + 3;
    else if (quote == '"' || quote == '\'')
      for (at++; at < text.size && text.data[at] != quote; at++)
        at += text.data[at] == '\\';
  }
  return false;
}

void source_replace_cr(Arena *arena, Source *source) {
  source->had_only_cr = true;
  source->text = scan_padded_copy(arena, source->text);
  FOR_EACH(char, c, (char *)source->text.data, source->text.size)
    if (*c == '\r')
      *c = '\n';
}

bool source_decode(Arena *arena, Source *source, Str bytes) {
  source->text = bytes;
  source->encoding = ENCODING_BYTES;
  source->had_only_cr = false;
  if (str_starts_with(bytes, STR("\xff\xfe")))
    source->encoding = ENCODING_UTF16_LE;
  else if (str_starts_with(bytes, STR("\xfe\xff")))
    source->encoding = ENCODING_UTF16_BE;
  if (source->encoding != ENCODING_BYTES && !convert_utf16(arena, source, bytes))
    return false;

  if (has_runaway_comment(source->text))
    source_replace_cr(arena, source);
  return true;
}

void source_forget(Source *source, bool keeps_text) {
  if (source->origin == ORIGIN_DISK && !keeps_text)
    source->text = (Str){0};
  source->anchors = NULL;
  source->anchor_count = source->last_anchor = 0;
}

bool source_ensure_text(Arena *arena, Source *source) {
  FileContents contents;
  if (!source->text.data && source->origin == ORIGIN_DISK &&
      file_read(arena, source->path, SOURCE_SIZE_LIMIT, &contents) == 0)
    source_decode(arena, source, contents.bytes);
  return source->text.data != NULL;
}

// With an anchor after each tab, a column is a subtraction, however long the line.
static void build_anchors(Arena *arena, Source *source) {
  VECTOR(Anchor) anchors = {0};
  anchors.capacity = source->text.size / 32 + 1;
  anchors.items = arena_alloc(arena, anchors.capacity * sizeof(Anchor));
  Anchor last = {0};
  VECTOR_PUSH(arena, &anchors, last);
  const char *text = source->text.data;
  const char *end = text + source->text.size;
  for (const char *at = text; (at = scan_until(at, '\n', '\t', '\t')) < end; at++) {
    uint32_t offset = (uint32_t)(at - text);
    uint32_t column = last.position.column + offset - last.offset;
    if (*at == '\n')
      last.position = (Position){last.position.line + 1, 0};
    else
      last.position.column = *at ? column + TAB_WIDTH - column % TAB_WIDTH : column + 1;
    last.offset = offset + 1;
    VECTOR_PUSH(arena, &anchors, last);
  }
  source->anchors = anchors.items;
  source->anchor_count = (uint32_t)anchors.count;
}

// The last anchor at or before `offset`.
static const Anchor *find_anchor(Arena *arena, Source *source, uint32_t offset) {
  if (!source->anchors)
    build_anchors(arena, source);
  const Anchor *anchors = source->anchors;
  uint32_t low = source->last_anchor;
  uint32_t high = low + 1;
  for (uint32_t step = 1; anchors[low].offset > offset; step *= NEARBY_ANCHORS) {
    high = low;
    low -= MIN(step, low);
  }
  for (uint32_t step = 1; high < source->anchor_count && anchors[high].offset <= offset;
       step *= NEARBY_ANCHORS) {
    low = high;
    high += MIN(step, source->anchor_count - high);
  }
  while (high - low > 1) {
    uint32_t middle = low + (high - low) / 2;
    *(anchors[middle].offset <= offset ? &low : &high) = middle;
  }
  source->last_anchor = low;
  return &anchors[low];
}

Position source_position(Arena *arena, Source *source, uint32_t offset) {
  const Anchor *anchor = find_anchor(arena, source, offset);
  return (Position){anchor->position.line, anchor->position.column + offset - anchor->offset};
}

Span source_line(Arena *arena, Source *source, uint32_t offset) {
  offset = MIN(offset, (uint32_t)source->text.size);
  const Anchor *anchor = find_anchor(arena, source, offset);
  while (anchor->position.column)
    anchor--;
  size_t size = str_find_byte(str_drop(source->text, offset), '\n');
  return (Span){anchor->offset, (uint32_t)MIN(source->text.size, offset + MIN(size, NO_OFFSET))};
}
