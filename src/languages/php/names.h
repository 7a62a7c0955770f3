// What PHP calls things. The runtime works out the same names from the descriptor, so they are
// fixed.
//
// Class names are full ones, without the first backslash. If an option that goes into one is not
// made of names, that is reported.
#pragma once

#include "languages/common/generation.h"

// Of a message or an enum: Shop\V1\Order\Item.
Str php_class(FileGeneration *g, const Element *definition);

// Of the class that loads a file's descriptor: GPBMetadata\Shop\V1\Order.
Str php_metadata_class(FileGeneration *g, const File *file);

Str php_constant(Arena *arena, const EnumValue *value);

// As in the names of accessors: "a1b_2c" gives "A1B2C".
Str php_camel_case(Arena *arena, Str name);
