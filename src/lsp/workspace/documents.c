// A text is edited in place, and a closed document's arenas serve the next one, so that memory
// stays flat however long the editor runs.
#include "lsp/workspace/documents.h"

#include "base/scan.h"
#include "lsp/protocol/uri.h"

Str document_path_of(Arena *arena, Str uri) {
  Str path = uri_to_path(arena, uri);
  return path.data ? path : str_format(arena, "uri:%.*s", STR_ARG(uri));
}

Document *documents_find(const Documents *documents, Str path) {
  FOR_EACH(Document *const, document, documents->open.items, documents->open.count)
    if (str_equal((*document)->path, path))
      return *document;
  return NULL;
}

static Document *take_unused(Documents *documents) {
  if (documents->closed.count)
    return documents->closed.items[--documents->closed.count];

  Document *document = ARENA_NEW(documents->arena, Document);
  document->arena = arena_child(documents->arena);
  document->published.arena = arena_child(documents->arena);
  return document;
}

Document *documents_open(Documents *documents, Str uri) {
  Document *document = take_unused(documents);
  Arena *arena = document->arena;
  *document = (Document){.arena = arena,
                         .uri = str_copy(arena, uri),
                         .path = document_path_of(arena, uri),
                         .text = {.arena = arena},
                         .published = {.arena = document->published.arena}};

  documents_edit(documents, document, (Span){0, 0}, STR(""));
  VECTOR_PUSH(documents->arena, &documents->open, document);
  return document;
}

void documents_close(Documents *documents, Document *document) {
  size_t kept = 0;
  FOR_EACH(Document *const, each, documents->open.items, documents->open.count)
    if (*each != document)
      documents->open.items[kept++] = *each;
  documents->open.count = kept;

  arena_reset(document->arena);
  arena_reset(document->published.arena);
  VECTOR_PUSH(documents->arena, &documents->closed, document);
}

bool documents_edit(Documents *documents, Document *document, Span span, Str text) {
  Buffer *buffer = &document->text;
  size_t tail_size = buffer->size - span.end;
  size_t new_size = span.start + text.size + tail_size;
  if (new_size > SOURCE_SIZE_LIMIT)
    return false;

  buffer_reserve(buffer, new_size - MIN(new_size, buffer->size) + SCAN_PADDING);
  memmove(buffer->data + span.start + text.size, buffer->data + span.end, tail_size);
  memcpy(buffer->data + span.start, text.data, text.size);
  memset(buffer->data + new_size, 0, SCAN_PADDING);
  buffer->size = new_size;

  document->revision = ++documents->last_revision;
  return true;
}
