// Builds a message's canonical bytes from values given in any order, as text and JSON give them.
//
//   builder_open(b, order);
//   builder_open_field(b, lines, line);     // lines {
//   builder_add_number(b, quantity, 2);     //   quantity: 2
//   builder_close_field(b);                 // }
//   builder_add_bytes(b, id, STR("A1"));    // id: "A1"
//   Str bytes = builder_close(b);           // The id comes first, if its number is lower.
#pragma once

#include "base/map.h"
#include "value/field_path.h"
#include "value/runs.h"

typedef struct BuilderLevel BuilderLevel;

// Start one with builder_init(). It can build any number of messages in turn.
typedef struct Builder {
  Arena *arena;
  VECTOR(BuilderLevel) levels; // The open messages. Those past `depth` keep their memory for reuse.
  size_t depth;
  VECTOR(FieldRun) runs;   // Of all the open messages, the outermost's first.
  uint32_t last_serial;    // Each message that is opened gets the next.
  IntMap extension_states; // By depth and number.
  ChainedBuffer out;
  Buffer spare;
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

// Adds a record that has no field. These come last, in the order given.
void builder_add_unknown(Builder *builder, const Record *record);

// Builds a `message` in place as a value of `field`, which may also be the bytes of an Any.
void builder_open_field(Builder *builder, const Field *field, const Message *message);
void builder_close_field(Builder *builder);

// A required field that the open message lacks, or NULL.
const Field *builder_missing_field(const Builder *builder);

// The path to the next value of `field`, or if that is NULL to the open message.
void builder_trace(const Builder *builder, const Field *field, FieldPath *path);
