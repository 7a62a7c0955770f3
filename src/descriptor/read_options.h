// The options message of a descriptor. Private to descriptor/.
#pragma once

#include "diag/diagnostic.h"
#include "syntax/ast.h"

// Sets the declaration's `encoded_options`, and its `options` from any that are uninterpreted.
void descriptor_read_options(Arena *arena, Reporter *reporter, Str bytes, Decl *decl);
