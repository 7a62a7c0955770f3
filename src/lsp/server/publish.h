// Keeping the editor's diagnostics up to date.
#pragma once

#include "lsp/server/outbox.h"

// Marks each open document that is due for a check, because something it depends on has changed.
void publish_find_stale(Session *session);

static inline bool publish_is_due(const Document *document) {
  return !document->published.watches.count;
}

// Checks a document, and sends its diagnostics if they or its text have changed.
void publish_document(Session *session, Outbox *outbox, Document *document);

// Clears them, for a document that is being closed.
void publish_nothing(Session *session, Outbox *outbox, const Document *document);
