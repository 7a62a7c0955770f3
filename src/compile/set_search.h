// Compiles what a message type needs from descriptor sets, when no input names its file.
#pragma once

#include "compile/compiler.h"

// Compiles the inputs and the file that defines the type. If such a message can hold extensions,
// so are the files that declare any; if it can hold an Any, all files. A broken one among these is
// passed over, as protoc might never look at it. Returns false if the others have errors.
bool set_search_compile(Compiler *compiler, Str type_name);
