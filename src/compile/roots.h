// Where files come from, as the command line spells it: -I and --descriptor_set_in.
#pragma once

#include "compile/compiler.h"

// Splits PREFIX=FOLDER. With no "=", it is all folder.
Root roots_split(Str text);

// Splits a list of roots or of descriptor sets at each PATH_LIST_SEPARATOR. Empty parts are left
// out, and the others are followed by a NUL.
PathList roots_split_list(Arena *arena, Str list);

// Adds a colon-separated list of FOLDER, PREFIX=FOLDER and NAME=FILE. A root that does not exist
// draws a warning.
bool roots_add(Compiler *compiler, Str list, Reporter *reporter);

// Reads a descriptor set into the compiler's index.
bool roots_add_set(Compiler *compiler, Str path, Reporter *reporter);
