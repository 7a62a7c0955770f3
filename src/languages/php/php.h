// The generator for PHP.
#pragma once

#include "languages/common/generation.h"

// A file for each message and enum, and one that loads the descriptor.
void php_generate(FileGeneration *g);
