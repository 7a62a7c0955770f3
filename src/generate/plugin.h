// Plugins: programs that read a CodeGeneratorRequest and write a CodeGeneratorResponse.
#pragma once

#include "generate/kind.h"

// Whether the generator's plugin is on the PATH, and may be run.
bool plugin_is_on_path(Arena *arena, const Generator *generator);
