// A place in YAML text. Private to the YAML reader.
#pragma once

#include "diag/diagnostic.h"

// The text has no control characters but tabs and line ends, and is followed by NULs.
typedef struct Cursor {
  Reporter *reporter;
  const char *text;
  uint32_t offset, line_start;
} Cursor;

// A carriage return only ever stands before a line feed.
static inline bool yaml_is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\r';
}

static inline bool yaml_ends_line(char c) {
  return c == '\n' || c == '\0';
}

static inline bool yaml_is_space(char c) {
  return yaml_is_blank(c) || yaml_ends_line(c);
}

static inline char cursor_peek(const Cursor *c) {
  return c->text[c->offset];
}

static inline uint32_t cursor_column(const Cursor *c) {
  return c->offset - c->line_start;
}

static inline Span cursor_span(const Cursor *c) {
  return (Span){c->offset, c->offset + (cursor_peek(c) != '\0')};
}

// Whether it is at a sign that counts only with space after it, such as the "-" of a list.
static inline bool cursor_is_at_sign(const Cursor *c, char sign) {
  return cursor_peek(c) == sign && yaml_is_space(c->text[c->offset + 1]);
}

// Whether it is at the "---" or "..." that starts or ends a document.
static inline bool cursor_is_at_marker(const Cursor *c) {
  const char *at = c->text + c->offset;
  return !cursor_column(c) && (strncmp(at, "---", 3) == 0 || strncmp(at, "...", 3) == 0) &&
         yaml_is_space(at[3]);
}

static inline void cursor_advance(Cursor *c) {
  if (c->text[c->offset++] == '\n')
    c->line_start = c->offset;
}

static inline void cursor_skip_blanks(Cursor *c) {
  while (yaml_is_blank(cursor_peek(c)))
    c->offset++;
}

// Stops at the line feed.
static inline void cursor_skip_line(Cursor *c) {
  while (!yaml_ends_line(cursor_peek(c)))
    c->offset++;
}
