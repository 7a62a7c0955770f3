// Builds a message's canonical bytes from values given in any order, as text and JSON give them.
//
// Open a message, add its values, and close it. For a submessage, open it in between, and add the
// bytes that closing it gives.
#pragma once

#include "base/map.h"
#include "value/records.h"

typedef struct BuilderLevel BuilderLevel;

// Start one with builder_init(). It can build any number of messages in turn.
typedef struct Builder {
  RecordStack records;
  VECTOR(BuilderLevel) levels; // Those past `depth` keep their memory for reuse.
  size_t depth;
  uint32_t opened;   // Counts builder_open() calls, so that marks need no clearing.
  IntMap extensions; // Which are set, by the level's count and the number.
  Buffer result;
  bool sorts_maps;
} Builder;

void builder_init(Builder *builder, Arena *arena);

// Abandons any open messages.
void builder_reset(Builder *builder);

void builder_open(Builder *builder, const Message *message);

// The field that stands in the way of setting `field`: itself if it is singular and set, or
// another member of its oneof. A zero without presence does not count as set.
const Field *builder_conflict(const Builder *builder, const Field *field);

// `wire` comes from scalar.h. `bytes`, for a string or a message, is copied.
void builder_add_number(Builder *builder, const Field *field, uint64_t wire);
void builder_add_bytes(Builder *builder, const Field *field, Str bytes);

// A required field that the open message lacks, or NULL.
const Field *builder_missing_field(const Builder *builder);

// The bytes stay valid until the next close.
Str builder_close(Builder *builder);
