// Builds a message's canonical bytes from values given in any order, as text and JSON give them.
//
// Open a message, add its values, and close it. Open and close the field of a submessage in
// between.
#pragma once

#include "base/map.h"
#include "value/field_path.h"
#include "value/records.h"

typedef struct BuilderLevel BuilderLevel;
typedef struct BuilderRun BuilderRun;

// Start one with builder_init(). It can build any number of messages in turn.
typedef struct Builder {
  RecordStack records;
  VECTOR(BuilderLevel) levels; // Those past `depth` keep their memory for reuse.
  VECTOR(BuilderRun) runs;
  size_t depth;
  uint32_t opened;        // Counts the messages opened, so that marks need no clearing.
  IntMap extension_marks; // By depth and number.
  Buffer out, spare;
  bool sorts_maps;
} Builder;

void builder_init(Builder *builder, Arena *arena);

// Abandons any open messages.
void builder_reset(Builder *builder);

void builder_open(Builder *builder, const Message *message);

// Closes the outermost message. The bytes stay valid until the builder is next used.
Str builder_close(Builder *builder);

// The field that stands in the way of setting `field`: itself if it is singular and set, or
// another member of its oneof. A zero without presence does not count as set.
const Field *builder_conflict(const Builder *builder, const Field *field);

// Whether this is the first such call for the field in the open message. It sets nothing.
bool builder_first_mention(Builder *builder, const Field *field);

// The field must have no conflict. `wire` comes from scalar.h; `bytes` are copied.
void builder_add_number(Builder *builder, const Field *field, uint64_t wire);
void builder_add_bytes(Builder *builder, const Field *field, Str bytes);

// Builds a `message` in place as a value of `field`, which may also be the bytes of an Any.
void builder_open_field(Builder *builder, const Field *field, const Message *message);
void builder_close_field(Builder *builder);

// A required field that the open message lacks, or NULL.
const Field *builder_missing_field(const Builder *builder);

// The path to the next value of `field`, or if that is NULL to the open message.
void builder_trace(const Builder *builder, const Field *field, FieldPath *path);
