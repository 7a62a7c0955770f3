// Edits that follow the layout around them.
#include "migrate/layout.h"

#include "base/ascii.h"
#include "edit/lines.h"
#include "syntax/comments.h"
#include "syntax/lexer.h"

Str layout_indent(Str text, uint32_t offset) {
  return starts_line(text, offset) ? str_drop(str_take(text, offset), blanks_start(text, offset))
                                   : (Str){0};
}

Str layout_comments(Arena *arena, Str text, Span span) {
  Buffer comments = {.arena = arena};
  Reporter unused = {.arena = arena};
  Lexer lexer;
  lexer_start(&lexer, text.data, span, DIALECT_PROTO, &unused);
  for (uint32_t at = span.start;; lexer_next(&lexer)) {
    bool is_last = lexer.token.kind == TOKEN_END;
    uint32_t end = is_last ? span.end : lexer.token.span.start;
    while (at < end && ascii_is_space(text.data[at]))
      at++;
    buffer_append(&comments, str_drop(str_take(text, end), at));
    if (is_last)
      return buffer_view(&comments);
    at = lexer.token.span.end;
  }
}

Span layout_next_token(Arena *arena, Str text, uint32_t offset) {
  Reporter unused = {.arena = arena};
  Lexer lexer;
  lexer_start(&lexer, text.data, (Span){offset, (uint32_t)text.size}, DIALECT_PROTO, &unused);
  return lexer.token.span;
}

void layout_replace(EditList *edits, Span span, Str text) {
  Buffer replacement = {.arena = edits->arena};
  buffer_append(&replacement, layout_comments(edits->arena, edits->text, span));
  buffer_append(&replacement, text);
  edits_replace(edits, span, buffer_view(&replacement));
}

void layout_remove(EditList *edits, Span span) {
  Str comments = layout_comments(edits->arena, edits->text, span);
  if (comments.size)
    edits_replace(edits, span, comments);
  else
    edits_delete_statement(edits, span);
}

// The end of the line that holds `offset` and any trailing comment, before its CR or LF; or
// NO_OFFSET if more follows on it.
static uint32_t end_of_last_line(const EditList *edits, uint32_t offset) {
  Gap gap = {0};
  comments_read_gap(edits->arena, edits->text, offset, &gap);
  uint32_t end = gap.trailing.end ? gap.trailing.end : offset;
  if (!ends_line(edits->text, end))
    return NO_OFFSET;
  end = blanks_end(edits->text, end);
  return end - (edits->text.data[end - 1] == '\r');
}

void layout_add_after(EditList *edits, uint32_t offset, Str indent, const Str *lines,
                      size_t count) {
  if (!count)
    return;
  uint32_t end = end_of_last_line(edits, offset);
  Buffer text = {.arena = edits->arena};
  FOR_EACH(const Str, line, lines, count) {
    if (end != NO_OFFSET)
      buffer_push(&text, '\n');
    if (line->size)
      buffer_append(&text, end != NO_OFFSET ? indent : STR(" "));
    buffer_append(&text, *line);
  }
  if (end == NO_OFFSET && edits->text.data[offset] == '}')
    buffer_push(&text, ' ');
  edits_insert(edits, end == NO_OFFSET ? offset : end, buffer_view(&text));
}

void layout_add_before(EditList *edits, uint32_t gap, uint32_t start, Str text) {
  Gap comments = {0};
  comments_read_gap(edits->arena, edits->text, gap, &comments);
  if (comments.leading.end)
    start = comments.leading.start;
  Str indent = layout_indent(edits->text, start);
  Buffer added = {.arena = edits->arena};
  buffer_append(&added, text);
  buffer_append_text(&added, indent.data ? "\n\n" : " ");
  buffer_append(&added, indent);
  edits_insert(edits, start, buffer_view(&added));
}

Str layout_reindent(Arena *arena, Str text, Str from, Str to) {
  Buffer out = {.arena = arena};
  for (bool is_first = true; text.size; is_first = false) {
    Str line = str_take(text, next_line_start(text, 0));
    text = str_drop(text, line.size);
    if (!is_first && str_starts_with(line, from) && str_trim(line).size) {
      buffer_append(&out, to);
      line = str_drop(line, from.size);
    }
    buffer_append(&out, line);
  }
  return buffer_view(&out);
}
