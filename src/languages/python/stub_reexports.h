// The names that a stub has from its file's public imports.
#pragma once

#include "languages/common/generation.h"

void stub_print_reexports(FileGeneration *g);
