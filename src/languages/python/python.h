// The generators for Python.
#pragma once

#include "languages/common/generation.h"

// NAME_pb2.py, and with `pyi_out` its stub.
void python_generate(FileGeneration *g);

// NAME_pb2.pyi.
void python_generate_stub(FileGeneration *g);

// NAME_pb2_grpc.py, and with `pyi_out` its stub.
void python_generate_grpc(FileGeneration *g);
