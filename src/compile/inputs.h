// From the paths on a command line to the import names of the inputs.
#pragma once

#include "compile/compiler.h"
#include "compile/walk.h"

// Zero is protoc's way.
typedef struct InputRules {
  bool drops_repeats;
  bool skips_unrooted; // Files found in a folder are left out if they are under no root.
  bool allows_empty_folders;
  WalkFilter filter; // For what is found in a folder.
} InputRules;

// Adds an input for each argument, which is followed by a NUL and is, in order of preference: a
// file under a root, an import name, a file that is under a root but spelled differently, or a
// folder, which stands for every .proto under it. The roots and the sets must be there already.
// Reports each argument that is none of these.
bool inputs_add(Compiler *compiler, PathList arguments, InputRules rules, Reporter *reporter);
