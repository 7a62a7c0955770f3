// The documents that the editor has open. Their text counts in place of what is on the disk.
#pragma once

#include "base/buffer.h"
#include "source/source.h"

// Something that a result depends on, and what it was like then.
typedef struct Watch {
  Str path;
  bool is_listing; // The names of the .proto files under a folder, rather than one file.
  uint64_t fingerprint;
} Watch;

typedef VECTOR(Watch) WatchList;

// What the editor was last told about a document.
typedef struct Published {
  Arena *arena;
  Str diagnostics;   // As JSON.
  WatchList watches; // If there are none, it is due for a check.
  uint64_t revision; // Of the text that was checked.
} Published;

typedef struct Document {
  Arena *arena;
  Str uri;     // As the editor spells it.
  Str path;    // If it is no file, as "untitled:1" is not, a unique name that is not absolute.
  Buffer text; // Padded for scanning.
  int64_t version;
  uint64_t revision; // Ours: it is never used twice, even for two documents.
  Published published;
} Document;

typedef VECTOR(Document *) DocumentList;

// Start one as `Documents d = {.arena = arena};`.
typedef struct Documents {
  Arena *arena;
  DocumentList open;   // In the order of opening.
  DocumentList closed; // For reuse.
  uint64_t last_revision;
} Documents;

// What Document.path is for this URI, whether or not it is open.
Str document_path_of(Arena *arena, Str uri);

// NULL if it is not open.
Document *documents_find(const Documents *documents, Str path);

// Its text is empty. It must not be open already.
Document *documents_open(Documents *documents, Str uri);

void documents_close(Documents *documents, Document *document);

// Returns false, and changes nothing, if the text would be larger than SOURCE_SIZE_LIMIT.
bool documents_edit(Documents *documents, Document *document, Span span, Str text);
