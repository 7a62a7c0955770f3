// Whole texts and ranges are both taken, whichever the server has asked for.
#include "lsp/server/sync.h"

Document *sync_find_document(Request *request) {
  Str path;
  if (!request_read_path(request, &path))
    return NULL;

  Document *document = documents_find(&request->session->documents, path);
  if (!document)
    request_fail(request, ERROR_BAD_PARAMETERS, "the document is not open");
  return document;
}

// A change without a range replaces all.
static bool apply_change(Request *request, Arena *scratch, Document *document, const Json *change) {
  Str text = json_string(json_get(change, "text"));
  const Json *range = json_get(change, "range");
  Span span = {0, (uint32_t)document->text.size};
  if (!text.data)
    return request_fail(request, ERROR_BAD_PARAMETERS, "\"text\" must be a string");

  if (range) {
    LineTable lines = line_table_make(scratch, buffer_view(&document->text), false);
    if (!line_table_read_range(&lines, range, &span))
      return request_fail(request, ERROR_BAD_PARAMETERS, "\"range\" must have a start and an end");
  }

  return documents_edit(&request->session->documents, document, span, text) ||
         request_fail(request, ERROR_REQUEST_FAILED, "the document would be larger than %d MiB",
                      SOURCE_SIZE_LIMIT / (1024 * 1024));
}

void lsp_document_opened(Request *request) {
  Str path;
  const Json *item = json_get(request->params, "textDocument");
  if (!request_read_path(request, &path))
    return;

  Str text = json_string(json_get(item, "text"));
  if (!text.data) {
    request_fail(request, ERROR_BAD_PARAMETERS, "\"text\" must be a string");
    return;
  }

  Documents *documents = &request->session->documents;
  Document *document = documents_find(documents, path);
  if (document)
    documents_close(documents, document);

  document = documents_open(documents, json_string(json_get(item, "uri")));
  documents_edit(documents, document, (Span){0, 0}, text);
  json_integer(json_get(item, "version"), &document->version);
}

void lsp_document_changed(Request *request) {
  Document *document = sync_find_document(request);
  if (!document)
    return;
  json_integer(json_get(request->params, "textDocument.version"), &document->version);

  Arena *scratch = arena_child(request->arena);
  FOR_EACH_LINKED(const Json, change, json_items(json_get(request->params, "contentChanges"))) {
    if (!apply_change(request, scratch, document, change))
      return;
    arena_reset(scratch);
  }
}
