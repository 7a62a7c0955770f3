// Edits that follow the layout around them, and that never lose a comment. The text must parse.
#pragma once

#include "edit/edit.h"

// The blanks before `offset`. The data is NULL if something else precedes it on its line.
Str layout_indent(Str text, uint32_t offset);

// The comments between the tokens of a span, each run with the white space after it.
Str layout_comments(Arena *arena, Str text, Span span);

// The first token at or after `offset`, which must not lie in a token or a comment.
Span layout_next_token(Arena *arena, Str text, uint32_t offset);

// Replaces or removes the tokens of a span. The comments between them stay.
void layout_replace(EditList *edits, Span span, Str text);
void layout_remove(EditList *edits, Span span);

typedef struct Paragraph {
  const Str *lines;
  size_t count;
  Str indent;
  bool stands_apart; // A blank line comes first.
} Paragraph;

// Adds lines below the token that ends at `offset` and its trailing comment. If other tokens follow
// on that line, the new text is put on it too.
void layout_add_after(EditList *edits, uint32_t offset, Paragraph paragraph);

// Whether layout_add_after() would start a new line there.
bool layout_adds_on_new_line(Arena *arena, Str text, uint32_t offset);

// Adds text and a blank line above the statement at `start` and its leading comment. `gap` is where
// the token before it ends.
void layout_add_before(EditList *edits, uint32_t gap, uint32_t start, Str text);

// Gives all lines but the first that start with `from` the indentation `to` instead.
Str layout_reindent(Arena *arena, Str text, Str from, Str to);
