// Gets past inputs that do not compile, or that do not compile together.
#pragma once

#include "project/modules.h"

// Compiles the part's inputs in as many batches as it takes, and adds each batch to `batches` as a
// compiled part. Returns a part whose compiler has the errors of the inputs that are left, or NULL
// if none is.
Project *sound_files_compile(Project *part, ProjectList *batches);
