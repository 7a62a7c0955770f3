// Decoding files as people save them, and finding positions in them.
//
// Decoding turns UTF-16 into UTF-8, and lone CRs into LFs where a comment would otherwise run on.
//
// The rest of the program keeps byte offsets, and a line and column are worked out only on request.
// The text is scanned, a little past the offset asked for, for anchors: the places just after each
// line feed and tab. From an anchor to the next, a byte is a column. In "a;\n\tint32 b":
//
//   offset 0   line 0, column 0
//   offset 3   line 1, column 0
//   offset 4   line 1, column 8     So "b", at offset 10, is in column 8 + 6.
//
// Requests mostly come in order, so the search for an anchor starts at the one found last.
#include "source/source.h"

#include "base/scan.h"
#include "base/utf8.h"

#include "os/file.h"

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

static bool has_only_cr(Str text) {
  return !str_has_byte(text, '\n') && str_has_byte(text, '\r');
}

// A `//` comment ends only at LF, so in a file without one it swallows all that follows. Other such
// files mean the same to protoc as to a person, and are left as they are.
static bool has_runaway_comment(Str text) {
  for (size_t at = 0; at < text.size; at++) {
    Str rest = str_drop(text, at);
    char quote = text.data[at];
    if (str_starts_with(rest, STR("//")))
      return str_has_byte(rest, '\r');
    if (str_starts_with(rest, STR("/*")))
      at += MIN(str_find(str_drop(rest, 2), STR("*/")), rest.size) + 3;
    else if (quote == '"' || quote == '\'')
      for (at++; at < text.size && text.data[at] != quote; at++)
        if (text.data[at] == '\\')
          at++;
  }
  return false;
}

void source_replace_cr(Arena *arena, Source *source) {
  if (!has_only_cr(source->text))
    return;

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

  if (has_only_cr(source->text) && has_runaway_comment(source->text))
    source_replace_cr(arena, source);
  return true;
}

Source *source_new(Arena *arena, Str path, SourceOrigin origin) {
  Source *source = ARENA_NEW(arena, Source);
  source->name = str_copy(arena, path);
  source->path = source->name.data;
  source->origin = origin;
  return source;
}

int source_read_text(Arena *arena, Source *source) {
  FileContents contents;
  int error = file_read(arena, source->path, SOURCE_SIZE_LIMIT, &contents);
  if (error || !source_decode(arena, source, contents.bytes))
    return error ? error : EILSEQ;

  source_replace_cr(arena, source);
  return 0;
}

const char *source_error_text(Arena *arena, int error) {
  return error == EILSEQ ? "it is malformed UTF-16" : file_error_text(arena, error);
}

void source_forget(Source *source, bool keeps_text) {
  if (source->origin == ORIGIN_DISK && !keeps_text)
    source->text = (Str){0};
  source->anchors.items = NULL;
  source->anchors.count = source->anchors.capacity = 0;
  source->anchored_size = source->last_anchor = 0;
}

bool source_ensure_text(Arena *arena, Source *source) {
  FileContents contents;
  if (!source->text.data && source->origin == ORIGIN_DISK &&
      file_read(arena, source->path, SOURCE_SIZE_LIMIT, &contents) == 0)
    source_decode(arena, source, contents.bytes);
  return source->text.data != NULL;
}

// With an anchor after each tab, a column is a subtraction, however long the line.
static void add_anchors(Arena *arena, Source *source, uint32_t offset) {
  enum { STEP = 4096 };
  if (!source->anchors.items)
    VECTOR_PUSH(arena, &source->anchors, (Anchor){0});

  Anchor last = source->anchors.items[source->anchors.count - 1];
  const char *text = source->text.data;
  const char *end = text + MIN(source->text.size, (size_t)offset + STEP);
  const char *at = text + source->anchored_size;
  for (; (at = scan_until(at, '\n', '\t', '\t')) < end; at++) {
    uint32_t column = last.position.column + (uint32_t)(at - text) - last.offset;
    if (*at == '\n')
      last.position = (Position){last.position.line + 1, 0};
    else if (*at == '\t')
      last.position.column = column + TAB_WIDTH - column % TAB_WIDTH;
    else // The scan stops at a NUL too.
      last.position.column = column + 1;
    last.offset = (uint32_t)(at - text) + 1;
    VECTOR_PUSH(arena, &source->anchors, last);
  }
  source->anchored_size = (uint32_t)(at - text);
}

// The last anchor at or before `offset`, found by striding out from the one found last.
static NOINLINE const Anchor *find_anchor(Arena *arena, Source *source, uint32_t offset) {
  if (!source->anchors.items || offset > source->anchored_size)
    add_anchors(arena, source, offset);

  const Anchor *anchors = source->anchors.items;
  uint32_t count = (uint32_t)source->anchors.count;
  uint32_t low = source->last_anchor;
  uint32_t high = low + 1;
  for (uint32_t step = 1; anchors[low].offset > offset; step *= 2) {
    high = low;
    low -= MIN(step, low);
  }
  for (uint32_t step = 1; high < count && anchors[high].offset <= offset; step *= 2) {
    low = high;
    high += MIN(step, count - high);
  }

  while (high - low > 1) {
    uint32_t middle = low + (high - low) / 2;
    bool is_before = anchors[middle].offset <= offset;
    low = is_before ? middle : low;
    high = is_before ? high : middle;
  }

  source->last_anchor = low;
  return &anchors[low];
}

Position source_position(Arena *arena, Source *source, uint32_t offset) {
  // Source info asks many times for each line.
  const Anchor *anchor = source->last_anchor + 1 < source->anchors.count
                             ? &source->anchors.items[source->last_anchor]
                             : NULL;
  if (!anchor || offset < anchor[0].offset || offset >= anchor[1].offset)
    anchor = find_anchor(arena, source, offset);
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
