// What Ruby calls files and definitions. Every constant is written from the root, as in
// ::Shop::V1::Order, so that no name of the schema's can hide another.
#pragma once

#include "languages/common/generation.h"

// "shop/order.proto" and "_pb" give "shop/order_pb".
Str ruby_path(FileGeneration *g, const File *file, Str suffix);

// The innermost of the file's modules; empty if it has none. If a name cannot be a module's, this
// reports that.
Str ruby_module(FileGeneration *g, const File *file);

// The constant of a message, an enum or a service.
Str ruby_constant(FileGeneration *g, const Element *definition);

// The same name with a capital first letter.
Str ruby_capitalised(Arena *arena, Str name);

// Declares the input's modules, outermost first. Ruby and RBS spell that alike.
void ruby_print_modules(FileGeneration *g);

// Loads the messages of `file`.
void ruby_print_require(FileGeneration *g, const File *file);
