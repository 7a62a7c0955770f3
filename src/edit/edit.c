// Collecting edits, and applying them in the file's own encoding and line ends.
//
// Callers edit the source's text, which is never UTF-16, and write LF for a line end. Only at the
// end does edits_encode() turn the text and the edits into the bytes of the stored file:
//
//   the file     UTF-16, CRLF      FF FE  a 00  \r 00  \n 00
//   the edit     at offset 0       "b\n"
//   encoded      at offset 2       b 00  \r 00  \n 00
//
// So what no edit touches comes back byte for byte, and a diff applies to the file as it is.
#include "edit/edit.h"

#include "base/sort.h"
#include "base/utf8.h"
#include "edit/lines.h"

enum { BYTE_ORDER_MARK = 0xfeff };

EditList edits_start(Arena *arena, const Source *source) {
  Source copy = *source;
  source_replace_cr(arena, &copy);
  return (EditList){.path = source->path,
                    .arena = arena,
                    .text = copy.text,
                    .encoding = copy.encoding,
                    .has_only_cr = copy.had_only_cr};
}

void edits_replace(EditList *edits, Span span, Str text) {
  VECTOR_PUSH(edits->arena, &edits->list, (Edit){span, text});
}

static bool is_deletion(const Edit *edit) {
  return !edit->text.size;
}

// Takes in the blank line on one side of these whole lines, if it would have nothing to separate.
static Span with_spare_blank_line(Str text, Span lines) {
  bool is_first = lines.start <= utf8_mark_size(text);
  uint32_t above = is_first ? 0 : blanks_start(text, lines.start - 1);
  bool has_blank_above = !is_first && starts_line(text, above);
  uint32_t below = blanks_end(text, lines.end);

  bool ends_block = below == text.size || text.data[below] == '}';
  if (ends_block)
    return (Span){has_blank_above ? above : lines.start, lines.end};

  bool has_blank_below = text.data[below] == '\n';
  bool starts_paragraph = is_first || has_blank_above || text.data[above - 1] == '{';
  return (Span){lines.start, has_blank_below && starts_paragraph ? below + 1 : lines.end};
}

void edits_delete_statement(EditList *edits, Span span) {
  Str text = edits->text;
  if (!ends_line(text, span.end)) {
    span.end = blanks_end(text, span.end);
  } else if (!starts_line(text, span.start)) {
    span.start = blanks_start(text, span.start);
  } else {
    Span lines = {blanks_start(text, span.start), next_line_start(text, span.end)};

    // Neighbours that are deleted one after the other count as one statement.
    const Edit *last = edits->list.count ? &edits->list.items[edits->list.count - 1] : NULL;
    if (last && is_deletion(last) && last->span.end == lines.start &&
        starts_line(text, last->span.start)) {
      lines.start = last->span.start;
      edits->list.count--;
    }
    span = with_spare_blank_line(text, lines);
  }
  edits_delete(edits, span);
}

static int compare_edits(const void *a, const void *b) {
  Span first = ((const Edit *)a)->span;
  Span second = ((const Edit *)b)->span;
  return first.start != second.start ? COMPARE(first.start, second.start)
                                     : COMPARE(first.end, second.end);
}

size_t edits_settle(EditList *edits) {
  Edit *items = edits->list.items;
  SORT(edits->arena, items, edits->list.count, compare_edits);

  size_t kept = 0;
  size_t dropped = 0;
  FOR_EACH(const Edit, edit, items, edits->list.count) {
    Edit *last = kept ? &items[kept - 1] : NULL;
    if (!last || edit->span.start >= last->span.end)
      items[kept++] = *edit;
    else if (is_deletion(last) && is_deletion(edit))
      last->span.end = MAX(last->span.end, edit->span.end);
    else
      dropped++;
  }

  edits->list.count = kept;
  return dropped;
}

static Str text_between(const EditList *edits, size_t start, size_t end) {
  return str_drop(str_take(edits->text, end), start);
}

Str edits_apply_within(const EditList *edits, Span span) {
  Buffer out = {.arena = edits->arena};
  FOR_EACH(const Edit, edit, edits->list.items, edits->list.count) {
    buffer_append(&out, text_between(edits, span.start, edit->span.start));
    buffer_append(&out, edit->text);
    span.start = edit->span.end;
  }
  buffer_append(&out, text_between(edits, span.start, span.end));
  return buffer_finish(&out);
}

static void append_unit(Buffer *out, Encoding encoding, uint32_t unit) {
  bool is_little = encoding == ENCODING_UTF16_LE;
  buffer_push(out, (char)(is_little ? unit : unit >> 8));
  buffer_push(out, (char)(is_little ? unit >> 8 : unit));
}

static void append_utf16(Buffer *out, Encoding encoding, uint32_t code_point) {
  if (code_point < 0x10000) {
    append_unit(out, encoding, code_point);
    return;
  }
  append_unit(out, encoding, 0xd800 + ((code_point - 0x10000) >> 10));
  append_unit(out, encoding, 0xdc00 + (code_point & 0x3ff));
}

static void append_encoded(Buffer *out, const EditList *edits, Str text) {
  bool is_utf16 = edits->encoding != ENCODING_BYTES;
  if (!is_utf16 && !edits->has_only_cr) {
    buffer_append(out, text);
    return;
  }

  while (text.size) {
    uint32_t character = (uint8_t)text.data[0];
    size_t size = is_utf16 ? utf8_decode(text, &character) : 1;
    text = str_drop(text, MAX(size, 1));

    if (character == '\n' && edits->has_only_cr)
      character = '\r';
    if (is_utf16)
      append_utf16(out, edits->encoding, character);
    else
      buffer_push(out, (char)character);
  }
}

static Str with_crlf(Arena *arena, Str text) {
  Buffer out = {.arena = arena};
  for (size_t at = 0; at < text.size; at++) {
    if (text.data[at] == '\n' && (!at || text.data[at - 1] != '\r'))
      buffer_push(&out, '\r');
    buffer_push(&out, text.data[at]);
  }
  return buffer_view(&out);
}

// For a last line without an end, the line before it decides.
static bool line_ends_in_crlf(Str text, uint32_t line_end) {
  return str_ends_with(str_take(text, line_start(text, line_end)), STR("\r\n"));
}

EditList edits_encode(const EditList *edits) {
  EditList encoded = {.arena = edits->arena};
  Buffer bytes = {.arena = edits->arena};
  if (edits->encoding != ENCODING_BYTES)
    append_unit(&bytes, edits->encoding, BYTE_ORDER_MARK);

  uint32_t done = 0;
  uint32_t line_end = 0;
  bool is_crlf = false;
  FOR_EACH(const Edit, edit, edits->list.items, edits->list.count) {
    if (edit->span.start >= line_end && line_end < edits->text.size) {
      line_end = next_line_start(edits->text, edit->span.start);
      is_crlf = line_ends_in_crlf(edits->text, line_end);
    }

    append_encoded(&bytes, edits, text_between(edits, done, edit->span.start));
    uint32_t start = (uint32_t)bytes.size;
    append_encoded(&bytes, edits, text_between(edits, edit->span.start, edit->span.end));

    Buffer text = {.arena = edits->arena};
    append_encoded(&text, edits, is_crlf ? with_crlf(edits->arena, edit->text) : edit->text);
    edits_replace(&encoded, (Span){start, (uint32_t)bytes.size}, buffer_view(&text));
    done = edit->span.end;
  }

  append_encoded(&bytes, edits, str_drop(edits->text, done));
  encoded.text = buffer_finish(&bytes);
  return encoded;
}

Str edits_apply(const EditList *edits) {
  EditList encoded = edits_encode(edits);
  return edits_apply_within(&encoded, (Span){0, (uint32_t)encoded.text.size});
}
