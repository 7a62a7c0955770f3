// Comments, and which declaration each belongs to.
//
// Only comments in a gap count: the text from a `;`, `{` or `}`, or from the start of the file, to
// the next token. Decl.gap is where the gap before a declaration starts.
#pragma once

#include "base/buffer.h"
#include "base/vector.h"
#include "source/source.h"

// Each Span is one `/* */`, or a run of `//` lines, marks included; its end is 0 for none.
typedef struct Gap {
  Span trailing; // Of the declaration before the gap.
  Span leading;  // Of the one after it.
  VECTOR(Span) detached;
} Gap;

// Reads the gap at `offset` of a text that parses. Detached comments are added to those in `gap`.
void comments_read_gap(Arena *arena, Str text, uint32_t offset, Gap *gap);

// Appends a comment's text as SourceCodeInfo holds it: without marks, and without the indentation
// and star of each later line of a block.
void comments_append_text(Buffer *out, Str text, Span comment);
