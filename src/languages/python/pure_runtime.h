// What the runtime's pure Python back end needs beyond the descriptor's bytes.
#pragma once

#include "languages/common/generation.h"

// Prints statements that complete the FileDescriptor called `file`, once its classes exist.
// `descriptor` is what it was made from.
void python_print_pure_setup(FileGeneration *g, Str descriptor);
