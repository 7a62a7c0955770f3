// The printer: it copies a file's tokens and comments to the output, one at a time, with the white
// space that its callers choose. Private to format/.
//
// It has two cursors, one in the tokens and one in the comments. A caller that has a place in mind
// for the comments before a token prints them first; print_token() sees to any that are left.
#pragma once

#include "format/regions.h"
#include "format/style.h"
#include "syntax/comments.h"

typedef enum Spacing { TIGHT, SPACED } Spacing;

typedef struct Printer {
  Arena *arena; // For all but the output.
  Reporter *reporter;
  const LosslessFile *file;
  const KeptToken *token; // The next to be printed.
  uint32_t comment;       // The index of the next to be printed.

  Buffer out;
  size_t line_start; // Where the text of the current line starts, after its indentation.
  unsigned depth;    // Levels of indentation.
  unsigned level_size;
  char indent_byte;
  bool may_break; // A `//` after the last token may stay one, and so break its statement's line.

  Gap roles; // Scratch space.

  RegionList regions;
  size_t regions_passed;
  size_t region_start; // Where the output for the current region starts.
} Printer;

// The output grows in `arena`.
Printer printer_start(Arena *arena, Reporter *reporter, const LosslessFile *file,
                      FormatStyle style);

// Ends the last line, and frees all but the result, which is padded for scanning.
Str printer_finish(Printer *p);

// Starts a line at the current depth, or for SAME_LINE adds a space. It does nothing at the start
// of the file.
void print_break(Printer *p, Break kind);

// Prints the next token, after the comments before it that are still to be printed.
void print_token(Printer *p, Spacing spacing);

// The same, but with `symbol` in its place.
void print_token_as(Printer *p, Spacing spacing, char symbol);

// Prints all from the next token to `end` exactly as it is written.
void print_verbatim(Printer *p, Spacing spacing, uint32_t end);

// Prints a comment at the current place. It does not move the cursor.
void print_comment(Printer *p, const Comment *comment);

// The same, but a `//` becomes a `/* */` if it can. Returns false if the line must end after it.
bool print_comment_as_block(Printer *p, const Comment *comment);

// The next comment, if it stands before the next token; otherwise NULL.
static inline const Comment *printer_next_comment(const Printer *p) {
  return p->comment < p->token->comments_end ? &p->file->comments.items[p->comment] : NULL;
}

static inline bool printer_at(const Printer *p, char symbol) {
  return p->token->symbol == symbol;
}

// Whether the comment is in a region that is not formatted, or is one of its markers.
static inline bool printer_is_off_at(const Printer *p, const Comment *comment) {
  return p->regions.count && regions_overlap(&p->regions, comment->span);
}
