// Request: what a generator is sent, as pieces that many requests can share.
//
// A file that twenty parts import is encoded once and digested once. So requests are first only
// described, and then request_pool_fill() encodes all that they name, on threads.
#pragma once

#include "base/digest.h"
#include "descriptor/write.h"

// One file in one form.
typedef struct EncodedFile EncodedFile;

// The encodings of a schema's files. Set the first two members; the rest start as zero.
typedef struct RequestPool {
  Arena *arena;
  const Schema *schema;
  EncodedFile **by_rank; // A list for each file.
  FileList waiting;      // The files with a form that is not encoded yet.
  bool *is_waiting;
} RequestPool;

typedef struct RequestField {
  uint32_t number;
  const EncodedFile *file;
} RequestField;

// An encoded message: `head`, and then a field for each file.
typedef struct Request {
  Str head;
  VECTOR(RequestField) fields;
} Request;

typedef VECTOR(Str) Pieces;

void request_add_file(RequestPool *pool, Request *request, uint32_t number, const File *file,
                      DescriptorForm form);

// With `digests`, it digests the files too.
void request_pool_fill(RequestPool *pool, bool digests, unsigned jobs);

// These need a filled pool.
Pieces request_pieces(Arena *arena, const Request *request);
void request_digest(Digester *digester, const Request *request);
