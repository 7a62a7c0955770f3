// The notifications that keep our copies of the open documents the same as the editor's.
#pragma once

#include "lsp/features/request.h"

RequestHandler lsp_document_opened, lsp_document_changed;

// The open document that `textDocument` names, or NULL after failing the request.
Document *sync_find_document(Request *request);
