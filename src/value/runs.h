// Puts the fields of a message that is being built in order. Private to value/.
//
// The builder appends values to one buffer as they come, and notes each run: neighbouring values
// of one field. Ordering them moves no bytes. It yields a chain: the pieces of the buffer that
// make up the message when they are read one after another.
//
//   buffer   [ name: "a" ][ tags: 1, 2 ][ id: 7 ][ tags: 3 ]
//   chain    id: 7  ->  name: "a"  ->  a new tag and length  ->  1, 2  ->  3
#pragma once

#include "value/maps.h"

typedef struct Piece {
  size_t start, end; // In the buffer.
  size_t next;       // The index of the next piece in its chain.
} Piece;

// A buffer, and the pieces of all its chains.
typedef struct ChainedBuffer {
  Buffer bytes;
  VECTOR(Piece) pieces;
} ChainedBuffer;

// A zeroed one is empty.
typedef struct Chain {
  size_t first, last; // Indexes of pieces.
  size_t size;        // In bytes.
} Chain;

void chain_add(ChainedBuffer *buffer, Chain *chain, size_t start, size_t end);

// `tail` is used up.
void chain_join(ChainedBuffer *buffer, Chain *chain, Chain tail);

void chain_copy(const ChainedBuffer *buffer, Chain chain, Buffer *to);

// What few runs need.
typedef struct RunExtras {
  Chain tail; // Follows the run's own bytes.
  MapKey key; // If the run is one entry of a map that is to be sorted.
} RunExtras;

typedef struct FieldRun {
  const Field *field;
  size_t start, end; // In the buffer. The run of a packed field is one whole record.
  RunExtras *extras; // May be NULL.
} FieldRun;

// Sorts the runs by field number and key, and merges those of each packed field.
Chain runs_order(ChainedBuffer *buffer, FieldRun *runs, size_t count);
