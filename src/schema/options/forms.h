// Makes the retained and the normal encoding of an options message. Private to schema/.
#pragma once

#include "base/bitset.h"
#include "base/map.h"
#include "value/records.h"

// Sees each value that is set, at any depth, after merging and before stripping.
typedef void RecordInspector(void *context, const Record *record, bool is_in_group);

typedef struct FormWriter {
  RecordStack *records;
  Arena *scratch;
  Buffer *out;
  const Message *message;   // The options message as the schema has it.
  const Message *standard;  // The same in the built-in descriptor.proto.
  const Bitset *visible;    // Whose extensions are known; NULL for every loaded file's.
  RecordInspector *inspect; // May be NULL.
  void *context;
} FormWriter;

// Appends the standard options of `bytes`, merged and in number order, and then the rest as they
// are. Returns false if a standard one is malformed.
bool form_write_retained(const FormWriter *writer, Str bytes);

// Sets the normal form of the element's options from the retained one, and adds to its file's
// `stripped_paths`. Both go in `arena`.
void form_set_normal(const FormWriter *writer, Arena *arena, const Element *element);

// Makes the retained form serve as the normal one.
void form_keep_retained(const Element *element);

// Whether either field gives any value the same normal form, as copies of one definition do.
// `paired` remembers the messages that have been compared; it is void once the answer has been no.
bool form_is_same_for(Arena *arena, IntMap *paired, const Field *field, const Field *other);
