// Places and edits, as the protocol spells them.
#pragma once

#include "edit/edit.h"
#include "lsp/protocol/positions.h"
#include "lsp/workspace/snapshot.h"

// What it takes to point into one file.
typedef struct FileView {
  Str uri; // The data is NULL if the editor cannot open the file.
  const Document *document;
  LineTable lines;
} FileView;

// `text` is the file's, as the compiler has it.
FileView file_view_make(Arena *arena, Snapshot *snapshot, const SeenFile *file, Str text);

// A Location. The file must have a URI.
void location_put(Buffer *out, const char *key, FileView *view, Span span);

// An array of TextEdits, from a settled list.
void text_edits_put(Buffer *out, const char *key, LineTable *lines, const EditList *edits);

// A WorkspaceEdit, in the form that the client takes: start, add each file once, and end.
void workspace_edit_start(Buffer *out, const char *key, const Session *session);
void workspace_edit_add(Buffer *out, const Session *session, FileView *view, const EditList *edits);
void workspace_edit_end(Buffer *out, const Session *session);
