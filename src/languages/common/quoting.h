// Puts users' text into generated code so that it stays text: it cannot end the string or the
// comment that holds it, be interpolated, or pass for an insertion point or a directive.
//
// The names of elements need none of this, since they are identifiers. File names, comments and the
// values of options do.
#pragma once

#include "base/buffer.h"

// Appends a literal in double quotes, which Ruby and PHP read as exactly these bytes. So does
// Python, after a `b`.
void quote_bytes(Buffer *out, Str bytes);

// The same as an argument for a template.
Str quoted_bytes(Arena *arena, Str bytes);

// A Python `str` literal. Bytes that are not UTF-8 are spelled as Python spells them in file names.
Str quoted_python_text(Arena *arena, Str text);

typedef enum CommentKind {
  COMMENT_DOCSTRING, // Between Python's """ and """.
  COMMENT_HASH,      // After a # of Python, Ruby or RBS.
  COMMENT_DOC_BLOCK, // Between PHP's /** and */.
} CommentKind;

// Appends `text` as one line of a comment, in valid UTF-8. Control characters become spaces.
void quote_comment_line(Buffer *out, Str text, CommentKind kind);
