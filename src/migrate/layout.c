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

// Where the token that ends at `offset` ends with its trailing comment.
static uint32_t end_with_comment(Arena *arena, Str text, uint32_t offset) {
  Gap gap = {0};
  comments_read_gap(arena, text, offset, &gap);
  return gap.trailing.end ? gap.trailing.end : offset;
}

bool layout_adds_on_new_line(Arena *arena, Str text, uint32_t offset) {
  return ends_line(text, end_with_comment(arena, text, offset));
}

void layout_add_after(EditList *edits, uint32_t offset, Paragraph paragraph) {
  Str text = edits->text;
  uint32_t end = end_with_comment(edits->arena, text, offset);
  Buffer added = {.arena = edits->arena};
  if (!ends_line(text, end)) {
    FOR_EACH(const Str, line, paragraph.lines, paragraph.count) {
      if (!str_starts_with(*line, STR("\n")))
        buffer_push(&added, ' ');
      buffer_append(&added, *line);
    }
    if (text.data[offset] == '}')
      buffer_push(&added, ' ');
    edits_insert(edits, offset, buffer_view(&added));
    return;
  }

  // A trailing comment on a line of its own would otherwise lead the new lines.
  if (paragraph.stands_apart || (end > offset && ends_line(text, offset)))
    buffer_push(&added, '\n');
  FOR_EACH(const Str, line, paragraph.lines, paragraph.count) {
    buffer_push(&added, '\n');
    buffer_append(&added, paragraph.indent);
    buffer_append(&added, *line);
  }
  end = blanks_end(text, end);
  edits_insert(edits, end - (text.data[end - 1] == '\r'), buffer_view(&added));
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
