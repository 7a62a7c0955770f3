// Compiles what a message type needs from descriptor sets, when no input names its file.
#pragma once

#include "compile/compiler.h"

// Compiles the inputs and the file that defines the type. If such a message can hold an extension
// or an Any, every other sound file of the sets comes too; a broken one is passed over, as protoc
// would never look at it. Returns false if the files that are needed have errors.
bool set_search_compile(Compiler *compiler, Str type_name);
