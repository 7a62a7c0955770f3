// Lines, tokens, and the text of comments.
//
// A region that is switched off is laid out like the rest, which keeps the depth and the cursors
// right. At its closing marker, that output is dropped and the source is copied in its place.
#include "format/printer.h"

#include "base/scan.h"
#include "base/utf8.h"

// The later lines of a block without a margin stand under the first line's text, after "/* ".
enum { BLOCK_TEXT_INDENT = 3 };

Printer printer_start(Arena *arena, Reporter *reporter, const LosslessFile *file,
                      FormatStyle style) {
  Printer p = {.arena = arena_child(arena),
               .reporter = reporter,
               .file = file,
               .token = file->tokens.items,
               .out = {.arena = arena},
               .level_size = style.indent_width ? style.indent_width : DEFAULT_INDENT_WIDTH,
               .indent_byte = ' ',
               .regions = regions_find(arena, file)};
  if (style.indentation == INDENT_TABS) {
    p.level_size = 1;
    p.indent_byte = '\t';
  }

  buffer_reserve(&p.out, file->text.size + file->text.size / 8 + SCAN_PADDING);
  buffer_append(&p.out, str_take(file->text, utf8_mark_size(file->text)));
  p.line_start = p.out.size;
  return p;
}

static bool is_line_empty(const Printer *p) {
  return p->out.size == p->line_start;
}

static void restore_region(Printer *p) {
  Span region = p->regions.items[p->regions_passed++];
  region.end = MIN(region.end, (uint32_t)p->file->text.size);
  p->out.size = p->region_start;
  p->line_start = SIZE_MAX;
  buffer_append(&p->out, lossless_text(p->file, region));
}

Str printer_finish(Printer *p) {
  if (p->regions_passed < p->regions.count)
    restore_region(p);
  else if (!is_line_empty(p))
    buffer_push(&p->out, '\n');

  arena_release(p->arena);
  memset(buffer_reserve(&p->out, SCAN_PADDING), 0, SCAN_PADDING);
  return buffer_view(&p->out);
}

static void indent(Printer *p) {
  buffer_fill(&p->out, p->indent_byte, (size_t)p->depth * p->level_size);
}

void print_break(Printer *p, Break kind) {
  if (is_line_empty(p))
    return;
  if (kind == SAME_LINE) {
    buffer_push(&p->out, ' ');
    return;
  }

  if (kind == BLANK_LINE)
    buffer_push(&p->out, '\n');
  buffer_push(&p->out, '\n');
  indent(p);
  p->line_start = p->out.size;
}

static Str trim_end(Str line) {
  while (line.size && ascii_is_space(line.data[line.size - 1]))
    line.size--;
  return line;
}

static size_t indent_columns(Str line) {
  size_t columns = 0;
  for (size_t i = 0; i < line.size && ascii_is_space(line.data[i]); i++)
    columns += line.data[i] == '\t' ? TAB_WIDTH - columns % TAB_WIDTH : 1;
  return columns;
}

// What the later lines of a block comment have in common, a lone "*/" aside.
typedef struct BlockShape {
  char margin;   // The punctuation that starts each of them, such as '*'; or 0.
  size_t indent; // The least, in columns.
} BlockShape;

static bool is_punctuation(char c) {
  return c > ' ' && c < 0x7f && !ascii_is_letter(c) && !ascii_is_digit(c);
}

static BlockShape measure_block(Str later_lines) {
  BlockShape shape = {.indent = SIZE_MAX};
  bool has_margin = true;
  for (Str line; str_split(&later_lines, '\n', &line);) {
    Str text = str_trim(line);
    if (str_is(text, "*/"))
      break;
    if (!text.size) {
      has_margin = false;
      continue;
    }
    if (!shape.margin)
      shape.margin = text.data[0];
    has_margin &= text.data[0] == shape.margin && is_punctuation(shape.margin);
    shape.indent = MIN(shape.indent, indent_columns(line));
  }

  if (!has_margin)
    shape.margin = 0;
  return shape;
}

static void print_block(Printer *p, Str rest) {
  Str line = {0};
  str_split(&rest, '\n', &line);
  buffer_append(&p->out, trim_end(line));

  BlockShape shape = measure_block(rest);
  while (str_split(&rest, '\n', &line)) {
    Str text = str_trim(line);
    buffer_push(&p->out, '\n');
    if (!text.size)
      continue;

    size_t spaces = 1;
    if (str_is(text, "*/"))
      spaces = shape.margin == '*';
    else if (!shape.margin)
      spaces = BLOCK_TEXT_INDENT + indent_columns(line) - shape.indent;
    indent(p);
    buffer_fill(&p->out, ' ', spaces);
    buffer_append(&p->out, text);
  }
}

// Call it when a comment has been printed, from `start` in the output.
static void note_marker(Printer *p, const Comment *comment, size_t start) {
  if (p->regions_passed == p->regions.count)
    return;
  Span region = p->regions.items[p->regions_passed];
  if (region.start == comment->span.start)
    p->region_start = start;
  else if (region.end == comment->span.end)
    restore_region(p);
}

void print_comment(Printer *p, const Comment *comment) {
  size_t start = p->out.size;
  Str text = lossless_text(p->file, comment->span);
  if (comment->is_block)
    print_block(p, text);
  else
    buffer_append(&p->out, text);
  note_marker(p, comment, start);
}

bool print_comment_as_block(Printer *p, const Comment *comment) {
  Str text = str_drop(lossless_text(p->file, comment->span), 2);
  bool would_nest = !comment->is_block && str_find(text, STR("/*")) != STR_NOT_FOUND;
  if (comment->is_block || would_nest || printer_is_off_at(p, comment)) {
    print_comment(p, comment);
    return comment->is_block;
  }

  buffer_append(&p->out, STR("/*"));
  for (size_t i = 0; i < text.size; i++) {
    if (i && text.data[i - 1] == '*' && text.data[i] == '/')
      buffer_push(&p->out, ' ');
    buffer_push(&p->out, text.data[i]);
  }
  buffer_append(&p->out, STR(" */"));
  return true;
}

static bool is_one_of(char symbol, const char *symbols) {
  return symbol && strchr(symbols, symbol);
}

// Prints the comments in the middle of a statement, and returns the spacing of the token after.
static COLD Spacing print_inner_comments(Printer *p) {
  bool may_break = p->may_break;
  bool is_tight = !may_break && is_one_of(p->token[-1].symbol, "([");
  for (const Comment *previous = NULL, *comment; (comment = printer_next_comment(p));
       previous = comment, p->comment++) {
    if (previous)
      is_tight = comment->span.start == previous->span.end;
    if (!is_tight)
      print_break(p, SAME_LINE);

    may_break &= comment->before == SAME_LINE;
    if (may_break)
      print_comment(p, comment);
    if (may_break ? !comment->is_block : !print_comment_as_block(p, comment))
      print_break(p, NEW_LINE);
  }
  return is_one_of(p->token->symbol, ";,)]>") ? TIGHT : SPACED;
}

static ALWAYS_INLINE void print_text(Printer *p, Spacing spacing, Str text) {
  if (UNLIKELY(printer_next_comment(p)))
    spacing = print_inner_comments(p);
  if (spacing == SPACED && !is_line_empty(p))
    buffer_push(&p->out, ' ');
  buffer_append(&p->out, text);

  char symbol = p->token++->symbol;
  p->may_break = symbol == '=' || symbol == ':' || symbol == ',';
}

void print_token(Printer *p, Spacing spacing) {
  print_text(p, spacing, lossless_text(p->file, p->token->span));
}

void print_token_as(Printer *p, Spacing spacing, char symbol) {
  print_text(p, spacing, (Str){&symbol, 1});
}

void print_verbatim(Printer *p, Spacing spacing, uint32_t end) {
  uint32_t copied = p->token->span.end;
  print_token(p, spacing);
  p->token = lossless_token_at(p->file, end);

  // The comments are passed one by one, since a region may start or end among them.
  for (; p->comment < p->token[-1].comments_end; p->comment++) {
    const Comment *comment = &p->file->comments.items[p->comment];
    buffer_append(&p->out, lossless_text(p->file, (Span){copied, comment->span.end}));
    note_marker(p, comment, p->out.size - (comment->span.end - comment->span.start));
    copied = comment->span.end;
  }
  buffer_append(&p->out, lossless_text(p->file, (Span){copied, end}));
}
