// Reading scalars.
//
// One that spans lines is folded: a lone line break becomes a space, and of several the first is
// dropped. So these are the same:
//
//   a: one        b: "one two\nthree"
//     two
//
//     three
#include "project/yaml_scalar.h"

#include "base/ascii.h"
#include "base/utf8.h"

// Moves to the next character that is not white space, and returns the line breaks on the way.
static uint32_t skip_space(Cursor *c) {
  uint32_t breaks = 0;
  while (cursor_peek(c) && yaml_is_space(cursor_peek(c))) {
    breaks += cursor_peek(c) == '\n';
    cursor_advance(c);
  }
  return breaks;
}

static void append_folded(Buffer *out, uint32_t breaks) {
  if (breaks == 1)
    buffer_push(out, ' ');
  else
    buffer_fill(out, '\n', breaks - 1);
}

static Str text_since(const Cursor *c, uint32_t start) {
  return (Str){c->text + start, c->offset - start};
}

// ---- Plain ----

static bool is_flow_sign(char c) {
  return str_has_byte(STR(",[]{}"), c);
}

static bool ends_plain(const Cursor *c, bool is_in_flow) {
  char next = cursor_peek(c);
  if (yaml_ends_line(next) || (is_in_flow && is_flow_sign(next)))
    return true;
  if (next == '#')
    return !c->offset || yaml_is_space(c->text[c->offset - 1]);
  return cursor_is_at_sign(c, ':') ||
         (is_in_flow && next == ':' && is_flow_sign(c->text[c->offset + 1]));
}

bool scalar_starts_plain(const Cursor *c, bool is_in_flow) {
  return !ends_plain(c, is_in_flow) && !cursor_is_at_marker(c) && !cursor_is_at_sign(c, '-') &&
         !cursor_is_at_sign(c, '?') && !str_has_byte(STR(",[]{}#&*!|>'\"%@`"), cursor_peek(c));
}

void scalar_skip_plain_line(Cursor *c, bool is_in_flow) {
  uint32_t end = c->offset;
  for (; !ends_plain(c, is_in_flow); c->offset++)
    if (!yaml_is_blank(cursor_peek(c)))
      end = c->offset + 1;
  c->offset = end;
}

void scalar_read_plain(Cursor *c, bool is_in_flow, uint32_t indent, Buffer *out) {
  for (;;) {
    uint32_t start = c->offset;
    scalar_skip_plain_line(c, is_in_flow);
    buffer_append(out, text_since(c, start));

    Cursor next = *c;
    uint32_t breaks = skip_space(&next);
    if (!breaks || ends_plain(&next, is_in_flow) || cursor_is_at_marker(&next) ||
        strspn(next.text + next.line_start, " ") < indent)
      return;
    append_folded(out, breaks);
    *c = next;
  }
}

// ---- Quoted ----

static const struct {
  char letter;
  uint8_t digit_count; // Of the hexadecimal digits that follow and give the character.
  uint16_t character;
} ESCAPES[] = {
    {'0', 0, 0},    {'a', 0, '\a'},   {'b', 0, '\b'},   {'t', 0, '\t'},  {'\t', 0, '\t'},
    {'n', 0, '\n'}, {'v', 0, '\v'},   {'f', 0, '\f'},   {'r', 0, '\r'},  {'e', 0, 0x1b},
    {' ', 0, ' '},  {'"', 0, '"'},    {'/', 0, '/'},    {'\\', 0, '\\'}, {'N', 0, 0x85},
    {'_', 0, 0xa0}, {'L', 0, 0x2028}, {'P', 0, 0x2029}, {'x', 2, 0},     {'u', 4, 0},
    {'U', 8, 0},
};

static bool read_escape(Cursor *c, Buffer *out) {
  uint32_t start = c->offset++;
  if (cursor_peek(c) == '\r' || cursor_peek(c) == '\n') {
    buffer_fill(out, '\n', skip_space(c) - 1);
    return true;
  }

  size_t i = 0;
  while (i < COUNT_OF(ESCAPES) && ESCAPES[i].letter != cursor_peek(c))
    i++;
  if (i == COUNT_OF(ESCAPES))
    return report_failure(c->reporter, (Span){start, c->offset},
                          "unknown escape; for a backslash, write two or use single quotes");
  c->offset++;

  uint32_t character = ESCAPES[i].character;
  unsigned digits = 0;
  for (; digits < ESCAPES[i].digit_count && ascii_hex_value(cursor_peek(c)) >= 0; digits++)
    character = character << 4 | (uint32_t)ascii_hex_value(c->text[c->offset++]);
  if (digits < ESCAPES[i].digit_count || character > 0x10ffff ||
      utf16_is_high_surrogate(character) || utf16_is_low_surrogate(character))
    return report_failure(c->reporter, (Span){start, c->offset},
                          "this escape needs %u hexadecimal digits that name a character",
                          ESCAPES[i].digit_count);
  utf8_append(out, character);
  return true;
}

static void read_quoted_space(Cursor *c, Buffer *out) {
  uint32_t start = c->offset;
  uint32_t breaks = skip_space(c);
  if (breaks)
    append_folded(out, breaks);
  else
    buffer_append(out, text_since(c, start));
}

bool scalar_read_quoted(Cursor *c, Buffer *out) {
  Span opening = cursor_span(c);
  char quote = c->text[c->offset++];
  for (;;) {
    char next = cursor_peek(c);
    if (!next || cursor_is_at_marker(c))
      return report_failure(c->reporter, opening, "this quote is never closed");

    if (yaml_is_space(next)) {
      read_quoted_space(c, out);
    } else if (quote == '"' && next == '\\') {
      if (!read_escape(c, out))
        return false;
    } else if (quote == '\'' && next == quote && c->text[c->offset + 1] == quote) {
      buffer_push(out, quote);
      c->offset += 2;
    } else if (next == quote) {
      c->offset++;
      return true;
    } else {
      buffer_push(out, c->text[c->offset++]);
    }
  }
}

// ---- Blocks ----

typedef struct BlockHeader {
  bool folds;
  char chomping;   // What becomes of the last line breaks: '-' drops them, and '+' keeps them all.
  uint32_t indent; // 0 until the first line of text gives it.
  uint32_t least_indent;
} BlockHeader;

// header = ( "|" | ">" ) { "+" | "-" | digit } [ comment ]
static bool read_block_header(Cursor *c, uint32_t indent, BlockHeader *header) {
  *header = (BlockHeader){.folds = c->text[c->offset++] == '>', .least_indent = indent};
  for (;; c->offset++) {
    char next = cursor_peek(c);
    if (!header->chomping && (next == '+' || next == '-'))
      header->chomping = next;
    else if (!header->indent && next >= '1' && next <= '9')
      header->indent = indent - 1 + (uint32_t)(next - '0');
    else
      break;
  }

  cursor_skip_blanks(c);
  if (cursor_peek(c) != '#' && !yaml_ends_line(cursor_peek(c)))
    return report_failure(c->reporter, cursor_span(c),
                          "the text after \"|\" or \">\" starts on the next line; to mean the "
                          "sign itself, put the value in quotes");
  cursor_skip_line(c);
  return true;
}

// Takes the line after the line feed at the cursor, without the block's indentation. Returns false
// if it is not part of the block.
static bool take_block_line(Cursor *c, BlockHeader *header, Str *line) {
  Cursor next = *c;
  cursor_advance(&next);
  cursor_skip_line(&next);
  *line = text_since(&next, next.line_start);
  line->size -= str_ends_with(*line, STR("\r"));

  uint32_t spaces = (uint32_t)strspn(line->data, " ");
  bool has_text = spaces < line->size;
  if (has_text && spaces < MAX(header->least_indent, header->indent))
    return false;
  if (has_text && !header->indent)
    header->indent = spaces;
  else if (!header->indent)
    header->least_indent = MAX(header->least_indent, spaces);

  *line = str_drop(*line, header->indent ? MIN(header->indent, spaces) : spaces);
  *c = next;
  return true;
}

bool scalar_read_block(Cursor *c, uint32_t indent, Buffer *out) {
  BlockHeader header;
  if (!read_block_header(c, MAX(indent, 1), &header))
    return false;

  uint32_t breaks = 0;
  bool last_can_fold = false;
  for (Str line; cursor_peek(c) && take_block_line(c, &header, &line);) {
    if (line.size) {
      bool can_fold = header.folds && !yaml_is_blank(line.data[0]);
      if (can_fold && last_can_fold)
        append_folded(out, breaks);
      else
        buffer_fill(out, '\n', breaks);
      buffer_append(out, line);
      last_can_fold = can_fold;
      breaks = 0;
    }
    breaks += cursor_peek(c) == '\n';
  }

  if (header.chomping == '+')
    buffer_fill(out, '\n', breaks);
  else if (!header.chomping && out->size && breaks)
    buffer_push(out, '\n');
  return true;
}
