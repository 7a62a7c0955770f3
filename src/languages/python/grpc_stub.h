// The types of NAME_pb2_grpc.py, and the words that it shares with them.
#pragma once

#include "languages/common/generation.h"

// Writes the stub under that name.
void python_generate_grpc_stub(FileGeneration *g, Str name);

// Whether a `def` or a `class` in those files can have the name of a service or a method.
bool grpc_can_declare(Str name);

// "unary_stream" and the like: gRPC's functions are named so.
Str grpc_method_kind(const Method *method);

// What the first parameter of a method is called.
static inline Str grpc_request_parameter(const Method *method) {
  return method->streams_request ? STR("request_iterator") : STR("request");
}
