// Locations, TextEdits and WorkspaceEdits.
#include "lsp/features/locations.h"

#include "lsp/protocol/json_output.h"

FileView file_view_make(Arena *arena, Snapshot *snapshot, const SeenFile *file, Str text) {
  const Document *document = file->same->document;
  return (FileView){snapshot_uri(snapshot, file), document,
                    line_table_make(arena, text, !document)};
}

void location_put(Buffer *out, const char *key, FileView *view, Span span) {
  json_put_object(out, key);
  json_put_string(out, "uri", view->uri);
  line_table_put_range(out, "range", &view->lines, span);
  json_end_object(out);
}

// New lines end as the file's first does.
static Str with_line_ends_of(Arena *arena, const LineTable *lines, Str text) {
  Str first_line = str_take(lines->text, lines->starts.count > 1 ? lines->starts.items[1] : 0);
  Str line_end = STR("\r\n");
  if (!str_ends_with(first_line, line_end))
    line_end = str_ends_with(first_line, STR("\r")) ? STR("\r") : STR("\n");
  if (str_has_byte(text, '\r') || !str_has_byte(text, '\n'))
    return text;

  Buffer out = {.arena = arena};
  for (Str line; str_split(&text, '\n', &line);) {
    buffer_append(&out, line);
    if (text.data)
      buffer_append(&out, line_end);
  }
  return buffer_view(&out);
}

void text_edits_put(Buffer *out, const char *key, LineTable *lines, const EditList *edits) {
  json_put_array(out, key);
  FOR_EACH(const Edit, edit, edits->list.items, edits->list.count) {
    json_put_object(out, NULL);
    line_table_put_range(out, "range", lines, edit->span);
    json_put_string(out, "newText", with_line_ends_of(edits->arena, lines, edit->text));
    json_end_object(out);
  }
  json_end_array(out);
}

void workspace_edit_start(Buffer *out, const char *key, const Session *session) {
  json_put_object(out, key);
  if (session->abilities.takes_versioned_edits)
    json_put_array(out, "documentChanges");
  else
    json_put_object(out, "changes");
}

void workspace_edit_add(Buffer *out, const Session *session, FileView *view,
                        const EditList *edits) {
  if (!session->abilities.takes_versioned_edits) {
    text_edits_put(out, view->uri.data, &view->lines, edits);
    return;
  }

  json_put_object(out, NULL);
  json_put_object(out, "textDocument");
  json_put_string(out, "uri", view->uri);
  if (view->document)
    json_put_number(out, "version", view->document->version);
  else
    json_put_raw(out, "version", STR("null"));
  json_end_object(out);

  text_edits_put(out, "edits", &view->lines, edits);
  json_end_object(out);
}

void workspace_edit_end(Buffer *out, const Session *session) {
  if (session->abilities.takes_versioned_edits)
    json_end_array(out);
  else
    json_end_object(out);
  json_end_object(out);
}
