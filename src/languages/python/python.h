// The generators for Python.
#pragma once

#include "languages/common/generation.h"

// NAME_pb2.py, and with `pyi_out` its stub.
void python_generate(Generation *g);
