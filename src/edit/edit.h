// Changes to the text of a Source, which leave its encoding and its line ends as they are.
//
//   EditList edits = edits_start(arena, source);
//   edits_replace(&edits, span, STR("text"));
//   edits_settle(&edits);
//   Str bytes = edits_apply(&edits); // Or diff_append().
#pragma once

#include "source/source.h"

typedef struct Edit {
  Span span;
  Str text;
} Edit;

typedef struct EditList {
  Arena *arena;
  const char *path;
  Str text; // The source's, except that lines which end in CR alone always end in LF here.
  Encoding encoding;
  bool has_only_cr;
  VECTOR(Edit) list;
} EditList;

// The source must have text.
EditList edits_start(Arena *arena, const Source *source);

// `text` is not copied. Each LF in it stands for the line end that is used at that place.
void edits_replace(EditList *edits, Span span, Str text);

static inline void edits_insert(EditList *edits, uint32_t offset, Str text) {
  edits_replace(edits, (Span){offset, offset}, text);
}

static inline void edits_delete(EditList *edits, Span span) {
  edits_replace(edits, span, STR(""));
}

// Deletes a statement. If it has its lines to itself they go too, and so does a blank line that
// would be left beside another, or at the edge of a block. Comments stay.
void edits_delete_statement(EditList *edits, Span span);

// Sorts the edits by place; insertions at one place keep their order, and come before a replacement
// that starts there. Deletions that overlap are joined. Any other edit that overlaps an earlier one
// is dropped; returns how many were. The functions below need a settled list.
size_t edits_settle(EditList *edits);

// The edited text of a span that holds all the edits, still in UTF-8.
Str edits_apply_within(const EditList *edits, Span span);

// The same edits, on the bytes of the file as it is stored.
EditList edits_encode(const EditList *edits);

// The bytes of the edited file.
Str edits_apply(const EditList *edits);
