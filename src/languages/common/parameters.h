// A generator's parameter: parts such as `relative_imports` or `aggregate_metadata=shop`, with
// commas between them.
#pragma once

#include "base/path.h"
#include "diag/diagnostic.h"

// What a part can be. Each generator takes a set of these.
typedef enum Parameter {
  PARAMETER_RELATIVE_IMPORTS = 1 << 0,
  PARAMETER_INIT_FILES = 1 << 1,
  PARAMETER_PYI_OUT = 1 << 2,
  PARAMETER_STUB_NAME = 1 << 3, // Any part that ends in ".pyi".
  PARAMETER_AGGREGATE_METADATA = 1 << 4,
  // Build systems pass these to the generators that ours stand in for. They change nothing here.
  PARAMETER_ANNOTATE_CODE = 1 << 5,
  PARAMETER_STRIP_NONFUNCTIONAL = 1 << 6,
  PARAMETER_GRPC_2_0 = 1 << 7,
} Parameter;

typedef unsigned ParameterSet;

typedef struct Parameters {
  ParameterSet given;
  PathList generated_elsewhere; // The values of `relative_imports`: import names and their folders.
  Str stub_name;
  VECTOR(Str) aggregated_packages; // Prefixes.
} Parameters;

// Which of `accepted` the text has.
ParameterSet parameters_in(Str text, ParameterSet accepted);

// Which of `accepted` the text has parts near to, but not equal.
ParameterSet parameters_misspelled_in(Str text, ParameterSet accepted);

// Returns false after reporting a part that is not among `accepted`, or that has a wrong value.
bool parameters_read(Parameters *parameters, Str text, ParameterSet accepted, const char *generator,
                     Reporter *reporter);
