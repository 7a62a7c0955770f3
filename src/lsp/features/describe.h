// An element in words, for hovers and completions.
#pragma once

#include "model/model.h"

// As it might be declared, but with full names: `repeated shop.Item shop.Order.items = 3`.
Str describe_declaration(Arena *arena, const Element *element);

// `repeated shop.Item`, `map<string, int32>` and so on.
Str describe_field_type(Arena *arena, const Field *field);

// The comments above and after its declaration, without their marks; empty if there are none.
Str describe_comment(Arena *arena, const Element *element);
