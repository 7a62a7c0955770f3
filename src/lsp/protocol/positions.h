// Between byte offsets and the protocol's positions, which are not the compiler's: a line ends at
// LF, CRLF or a lone CR, and a character is a UTF-16 code unit.
//
//   text        a  é     😀           b
//   offset      0  1  2  3  4  5  6  7
//   character   0  1     2     3     4
#pragma once

#include "lsp/protocol/json_tree.h"

typedef struct LineTable {
  Str text;
  VECTOR(uint32_t) starts;
  // The place that was converted last. Counting goes on from there, so a long line is cheap too.
  uint32_t last_offset, last_line, last_character;
} LineTable;

// The text must be padded for scanning. Editors hide the byte order mark of a file that they read,
// so `hides_mark` is for any text that has not come from the editor.
LineTable line_table_make(Arena *arena, Str text, bool hides_mark);

// These return false if the JSON has not that shape. A place past the end of a line, or of the
// text, means that end.
bool line_table_read_position(const LineTable *table, const Json *position, uint32_t *offset);
bool line_table_read_range(const LineTable *table, const Json *range, Span *span);

// NO_SPAN becomes the start of the text.
void line_table_put_range(Buffer *out, const char *key, LineTable *table, Span span);
