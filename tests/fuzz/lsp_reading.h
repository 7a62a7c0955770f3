// What must hold of the language server's reader of messages, for any bytes.
#pragma once

#include "base/scan.h"
#include "base/utf8.h"
#include "harness/properties.h"
#include "lsp/protocol/framing.h"
#include "lsp/protocol/json_output.h"
#include "lsp/protocol/positions.h"
#include "lsp/protocol/uri.h"

// A letter for each frame, followed by its body.
static inline Str read_frames(Arena *arena, Str bytes, size_t piece_size) {
  FrameReader reader = {.input = {.arena = arena}};
  Buffer frames = {.arena = arena};
  while (bytes.size) {
    Str piece = str_take(bytes, MIN(piece_size, bytes.size));
    frame_reader_add(&reader, piece);
    bytes = str_drop(bytes, piece.size);

    Str body;
    for (FrameKind kind; (kind = frame_reader_next(&reader, &body)) != FRAME_INCOMPLETE;) {
      buffer_push(&frames, (char)('A' + kind));
      buffer_append(&frames, kind == FRAME_MESSAGE ? body : STR(""));
    }
  }
  return buffer_view(&frames);
}

static inline const char *string_fault(Arena *arena, Str text) {
  Buffer json = {.arena = arena};
  json_put_string(&json, NULL, text);
  const Json *again = json_parse_tree(buffer_view(&json), &(Reporter){.arena = arena});
  if (!utf8_is_valid(text) || !again || !str_equal(again->text, text))
    return "a string is not UTF-8, or changes when it is written and read";

  Str path = uri_to_path(arena, text);
  if (path.size && !str_equal(uri_to_path(arena, uri_from_path(arena, path)), path))
    return "a path changes on the way through a URI";
  return NULL;
}

static inline const char *tree_fault(Arena *arena, const Json *value, const LineTable *lines) {
  Span span;
  if (line_table_read_range(lines, value, &span) && span.end > lines->text.size)
    return "a range is outside the text";

  const char *fault = value->kind == JSON_STRING ? string_fault(arena, value->text) : NULL;
  for (const Json *item = value->first; item && !fault; item = item->next)
    fault = tree_fault(arena, item, lines);
  return fault;
}

// The bytes are taken as a stream, as the body of one message, and as the text that ranges are in.
static inline Finding check_lsp_reading(Arena *arena, Str bytes) {
  if (!str_equal(read_frames(arena, bytes, SIZE_MAX),
                 read_frames(arena, bytes, bytes.size % 7 + 1)))
    return (Finding){.fault = "the frames depend on the pieces that the bytes come in"};

  Buffer framed = {.arena = arena};
  frame_append(&framed, bytes);
  if (!str_equal(str_drop(read_frames(arena, buffer_view(&framed), SIZE_MAX), 1), bytes))
    return (Finding){.fault = "a body changes on the way through a frame"};

  Reporter reporter = {.arena = arena};
  Str header = str_starts_with(bytes, STR("Content")) ? str_before(bytes, '{') : STR("");
  const Json *message = json_parse_tree(str_drop(bytes, header.size), &reporter);
  if ((message != NULL) == (reporter.error_count > 0))
    return (Finding){.fault = "the verdict and the errors disagree"};

  LineTable lines = line_table_make(arena, scan_padded_copy(arena, bytes), false);
  return (Finding){.fault = message ? tree_fault(arena, message, &lines) : NULL};
}
