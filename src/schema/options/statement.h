// One option statement, from its syntax to a record of the options message. Private to schema/.
#pragma once

#include "schema/lookup/linker.h"

typedef struct PathNode PathNode;

// The statements of one element that are being interpreted together.
typedef struct OptionBatch {
  const Element *element;
  const Message *message; // Its options message.
  Buffer *records;
  PathNode *root; // What has been set so far; NULL if there is only one statement.
  IntMap nodes;
  bool is_plain; // See OptionsOwner; of the latest statement.
} OptionBatch;

// Appends the statement's record and sets its path, or reports why not.
bool interpret_statement(Linker *l, OptionBatch *batch, AstOption *option);

// value.c: checks a statement's value against its field. Any bytes stay valid until the
// linker's builder is next used.
bool interpret_value(Linker *l, const Field *field, const AstValue *value, WireField *wire);
