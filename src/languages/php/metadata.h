// The class that loads a file's descriptor.
#pragma once

#include "languages/common/generation.h"

void php_generate_metadata(FileGeneration *g);
