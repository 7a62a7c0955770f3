// The schema's comments: finding an element's, and printing it.
#pragma once

#include "base/map.h"
#include "languages/common/printer.h"
#include "languages/common/quoting.h"
#include "model/model.h"

typedef struct Comments {
  IntMap by_element;
} Comments;

// From the file's source info. A file without any has no comments.
Comments comments_of_file(Arena *arena, const File *file);

// The comment before the element, then the one after it. It starts and ends with a line that is not
// blank, or is empty.
Str comment_on(const Comments *comments, const Element *element);

// Prints each line after `marker`, such as "# ". The last one is left open for the caller to end.
void print_comment_lines(Printer *printer, Str comment, Str marker, CommentKind kind);

// These print nothing for an empty comment.
void print_hash_comment(Printer *printer, Str comment);
void print_docstring(Printer *printer, Str comment);
