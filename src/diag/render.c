// Rendering for terminals and for the tools that parse compiler output.
#include "diag/render.h"

#include "base/utf8.h"

enum { EXCERPT_WIDTH = 100, CONTEXT_BYTES = 60 };

typedef struct CodeRange {
  uint32_t first, last;
} CodeRange;

// Controls, line separators, and characters that are invisible or reorder the text around them.
static const CodeRange HARMFUL[] = {
    {0x00, 0x1f},     {0x7f, 0x9f},     {0xad, 0xad},     {0x61c, 0x61c},
    {0x200b, 0x200f}, {0x2028, 0x202e}, {0x2060, 0x206f}, {0xfeff, 0xfeff},
};

static const CodeRange COMBINING[] = {
    {0x300, 0x36f},   {0x483, 0x489},   {0x591, 0x5bd},   {0x610, 0x61a},   {0x64b, 0x65f},
    {0xe31, 0xe31},   {0xe34, 0xe3a},   {0xe47, 0xe4e},   {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
    {0x20d0, 0x20ff}, {0x3099, 0x309a}, {0xfe00, 0xfe0f}, {0xfe20, 0xfe2f},
};

static const CodeRange WIDE[] = {
    {0x1100, 0x115f},   {0x231a, 0x231b},   {0x2614, 0x2615},   {0x26a1, 0x26a1},
    {0x2705, 0x2705},   {0x2728, 0x2728},   {0x274c, 0x274c},   {0x2b50, 0x2b50},
    {0x2e80, 0x303e},   {0x3041, 0xa4cf},   {0xac00, 0xd7a3},   {0xf900, 0xfaff},
    {0xfe30, 0xfe6f},   {0xff00, 0xff60},   {0xffe0, 0xffe6},   {0x1f300, 0x1f64f},
    {0x1f680, 0x1f6ff}, {0x1f7e0, 0x1f7f0}, {0x1f900, 0x1faff}, {0x20000, 0x3fffd},
};

static const struct {
  const char *label, *color;
} SEVERITIES[] = {
    [SEVERITY_ERROR] = {"", "\x1b[1;31m"},
    [SEVERITY_WARNING] = {"warning: ", "\x1b[1;35m"},
    [SEVERITY_NOTE] = {"note: ", "\x1b[1;36m"},
};

static const char BOLD[] = "\x1b[1m";
static const char PLAIN[] = "\x1b[0m";

static bool in_ranges(uint32_t code_point, const CodeRange *ranges, size_t count) {
  FOR_EACH(const CodeRange, range, ranges, count)
    if (code_point >= range->first && code_point <= range->last)
      return true;
  return false;
}

// Appends the first character of `*text` and moves past it. Returns the columns that it takes.
static size_t append_character(Buffer *out, Str *text) {
  uint32_t code_point;
  size_t size = utf8_decode(*text, &code_point);
  Str character = str_take(*text, MAX(size, 1));
  *text = str_drop(*text, character.size);

  if (!size || in_ranges(code_point, HARMFUL, COUNT_OF(HARMFUL))) {
    size_t start = out->size;
    buffer_format(out, size > 1 ? "\\u%04x" : "\\x%02x", (unsigned)code_point);
    return out->size - start;
  }

  buffer_append(out, character);
  if (in_ranges(code_point, COMBINING, COUNT_OF(COMBINING)))
    return 0;
  return in_ranges(code_point, WIDE, COUNT_OF(WIDE)) ? 2 : 1;
}

void render_harmless(Buffer *out, Str text) {
  while (text.size) {
    size_t plain = 0;
    while (plain < text.size && text.data[plain] >= ' ' && text.data[plain] <= '~')
      plain++;

    buffer_append(out, str_take(text, plain));
    text = str_drop(text, plain);
    if (text.size)
      append_character(out, &text);
  }
}

static void paint(Buffer *out, RenderStyle style, const char *color) {
  if (style.color)
    buffer_append_text(out, color);
}

// The part of the line that is worth showing, from a little before `offset` if the line is long.
static Str visible_text(const Source *source, Span line, uint32_t offset) {
  Str text = source_slice(source, line);
  if (str_ends_with(text, STR("\r")))
    text.size--;
  if (!line.start && offset)
    text = str_drop(text, utf8_mark_size(text));

  size_t before = (size_t)(source->text.data + offset - text.data);
  if (text.size > EXCERPT_WIDTH && before > CONTEXT_BYTES && before <= text.size + 1) {
    text = str_drop(text, before - CONTEXT_BYTES);
    while (text.size && ((uint8_t)text.data[0] & 0xc0) == 0x80)
      text = str_drop(text, 1);
  }
  return text;
}

static void append_excerpt(Buffer *out, const Diagnostic *diagnostic, uint32_t line_number,
                           RenderStyle style) {
  Source *source = diagnostic->source;
  uint32_t offset = MIN(diagnostic->span.start, (uint32_t)source->text.size);
  Span line = source_line(out->arena, source, offset);
  Str text = visible_text(source, line, offset);

  size_t margin = out->size;
  buffer_format(out, "%5u ", (unsigned)line_number);
  margin = out->size - margin;
  bool is_clipped = text.data > source->text.data + MAX(line.start, utf8_mark_size(source->text));
  buffer_append_text(out, is_clipped ? "| ..." : "| ");

  size_t width = is_clipped ? strlen("...") : 0;
  size_t caret = width;
  size_t underline_end = width;
  while (text.size && width < MAX(EXCERPT_WIDTH, caret + EXCERPT_WIDTH - CONTEXT_BYTES)) {
    size_t at = (size_t)(text.data - source->text.data);
    if (text.data[0] == '\t') {
      buffer_fill(out, ' ', TAB_WIDTH - width % TAB_WIDTH);
      width += TAB_WIDTH - width % TAB_WIDTH;
      text = str_drop(text, 1);
    } else {
      width += append_character(out, &text);
    }

    if (at < offset)
      caret = width;
    if (at < diagnostic->span.end)
      underline_end = width;
  }
  buffer_append_text(out, text.size ? "...\n" : "\n");

  buffer_fill(out, ' ', margin);
  buffer_push(out, '|');
  buffer_fill(out, ' ', caret + 1);
  paint(out, style, SEVERITIES[diagnostic->severity].color);
  buffer_push(out, '^');
  buffer_fill(out, '~', underline_end > caret ? underline_end - caret - 1 : 0);
  paint(out, style, PLAIN);
  buffer_push(out, '\n');
}

static void render_one(Buffer *out, const Diagnostic *diagnostic, RenderStyle style) {
  Position start;
  Position end;
  bool has_line = diagnostic_locate(out->arena, diagnostic, &start, &end);

  paint(out, style, BOLD);
  render_harmless(out, str_from(diagnostic->source ? diagnostic->source->path : "cproto"));
  if (has_line && style.shape == SHAPE_MSVS)
    buffer_format(out, "(%u) : %s in column=%u", (unsigned)start.line,
                  SEVERITY_NAMES[diagnostic->severity], (unsigned)start.column);
  else if (has_line)
    buffer_format(out, ":%u:%u", (unsigned)start.line, (unsigned)start.column);
  buffer_append_text(out, ": ");

  paint(out, style, SEVERITIES[diagnostic->severity].color);
  buffer_append_text(out, SEVERITIES[diagnostic->severity].label);
  if (diagnostic->severity != SEVERITY_ERROR)
    paint(out, style, PLAIN);
  render_harmless(out, str_from(diagnostic->message));
  paint(out, style, PLAIN);
  if (diagnostic->name)
    buffer_format(out, " [%s]", diagnostic->name);
  buffer_push(out, '\n');

  if (has_line && style.excerpt && source_ensure_text(out->arena, diagnostic->source))
    append_excerpt(out, diagnostic, start.line, style);
}

void render_diagnostic(Buffer *out, const Diagnostic *diagnostic, RenderStyle style) {
  for (; diagnostic; diagnostic = diagnostic->note)
    render_one(out, diagnostic, style);
}
