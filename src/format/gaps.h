// The comments and blank lines between two statements. Private to format/.
//
// There, white space has a meaning: it decides which statement a comment documents in generated
// code. So a gap is read with the role of each comment, its breaks are then changed for the style,
// and printing it puts back any break that a role depends on.
#pragma once

#include "format/printer.h"

// Whom protoc gives a comment to: the statement before the gap, the one after it, or neither.
typedef enum SMALL_ENUM CommentRole { COMMENT_FREE, COMMENT_TRAILING, COMMENT_LEADING } CommentRole;

typedef struct GapComment {
  const Comment *comment;
  Break before;
  CommentRole role;
} GapComment;

typedef struct GapLayout {
  VECTOR(GapComment) comments;
  Break last_break;    // Before the token that ends the gap.
  bool can_be_trailed; // It follows a `{` or a statement's `;`, not a `}` or the start of the file.
  bool can_lead;       // A statement follows it, not a `}` or the end of the file.

  const KeptToken *first_token, *end_token; // Any between them are empty statements.
  // It has a marker, so part of it cannot change. The rest then keeps its lines as well.
  bool keeps_lines;
} GapLayout;

// A copy with no spare room.
GapLayout gap_copy(Arena *arena, const GapLayout *gap);

// Reads from the cursors to the next statement, `}` or end, and moves them there. Empty statements
// are dropped, and the gaps around them joined. `gap` is emptied first.
void gap_read(Printer *p, GapLayout *gap);

// How many comments stand on the line where the gap starts.
size_t gap_same_line_count(const GapLayout *gap);

// The break before the comment at `index`, or after the last, before the token.
static inline Break *gap_break_at(GapLayout *gap, size_t index) {
  return index < gap->comments.count ? &gap->comments.items[index].before : &gap->last_break;
}

// Adds the breaks without which a comment would change its role. Returns whether any were missing.
bool gap_keep_roles(GapLayout *gap);

// Prints the comments in their roles, and returns the break that the token after them needs.
Break gap_print(Printer *p, GapLayout *gap);
