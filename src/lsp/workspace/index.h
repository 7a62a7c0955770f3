// Index: what is remembered about the disk from one message to the next. That is each file's
// outline, and which .proto files lie under a folder. It fills up only as things are asked for, so
// opening a file in a large workspace costs no more than in a small one.
#pragma once

#include "base/map.h"
#include "base/path.h"
#include "lsp/workspace/outline.h"

typedef struct Listing {
  Arena *arena;
  Str folder;
  PathList paths; // In byte order.
  uint64_t fingerprint;
  int64_t expiry; // By clock_elapsed().
} Listing;

// Start one as `Index index = {.arena = arena_child(arena)};`.
typedef struct Index {
  Arena *arena;
  StrMap outlines;       // By path.
  size_t replaced_count; // Of outlines that are out of date, but still take room.
  VECTOR(Listing *) listings;
} Index;

// The outline of a file, if one was stored with this fingerprint; otherwise NULL.
const Outline *index_find(const Index *index, Str path, uint64_t fingerprint);

// The outline must live in the index's arena.
void index_store(Index *index, Str path, uint64_t fingerprint, const Outline *outline);

// A listing that may be a little out of date. It is valid until the next call for that folder.
const Listing *index_list(Index *index, Str folder);

// Makes the next listings exact.
void index_expire_listings(Index *index);

// Forgets everything if too much of it is out of date. Nothing from it may be in use.
void index_trim(Index *index);
