// Python's modules: what they are called, and how one imports another.
#pragma once

#include "languages/common/generation.h"

// The module of one .proto file. The examples are for "my-shop/order.v1.proto".
typedef struct PythonModule {
  Str path;  // my_shop/order/v1_pb2
  Str name;  // my_shop.order.v1_pb2, or with relative imports something like ..order.v1_pb2
  Str alias; // my__shop_dot_order_dot_v1__pb2, which protoc's modules expect to find in ours.
  // The alias, made into an identifier that works inside a class if it is not one.
  Str local_name;
  bool is_spellable; // An import statement can name it: no part is a keyword, for example.
} PythonModule;

// As the input that is being generated sees it.
const PythonModule *python_module(FileGeneration *g, const File *file);

bool python_is_keyword(Str name);

// An import statement that binds a spellable module to `name`.
void python_print_import(FileGeneration *g, const PythonModule *module, Str name);

// An expression that imports any module.
Str python_import_call(FileGeneration *g, const PythonModule *module);

// Adds to `files` all that they re-export through `import public`, at any depth.
void python_add_reexported(Arena *arena, FileList *files);

// With `init_files`, makes packages of the folders that hold the input's outputs.
void python_add_init_files(FileGeneration *g);
