// What must hold for any input at all. The property test and the fuzzers share these checks.
#pragma once

#include "harness/case.h"

typedef struct Finding {
  const char *fault; // What does not hold, or NULL.
  Str set;           // The input's descriptor set; its data is NULL if the input was refused.
  bool shares_extension_numbers; // A warning in sources, but such a set cannot be read.
} Finding;

// A case's .proto files as one text, in which a line "--- NAME" starts each. The first is the
// input.
Str sources_join(Arena *arena, const Case *c);

// Compiles such a text through the library. The verdict does not depend on the output's form, a
// refusal has an error, diagnostics render harmlessly, and the set reads back as the same bytes.
Finding check_sources(Arena *arena, Str text);

// Compiles the last file of a FileDescriptorSet, and holds the result to the same rules.
Finding check_descriptor_set(Arena *arena, Str set);
