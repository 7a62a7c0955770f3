// What is known of the generators inside protoc.
#pragma once

#include "base/str.h"

typedef struct BuiltIn {
  const char *name;
  bool reads_comments;
  // The parameters under which each input's files depend on that input and its imports alone,
  // between commas. NULL if they never do.
  const char *separable_parameters;
} BuiltIn;

// NULL if protoc has no generator of this name.
const BuiltIn *built_in_named(Str name);

// Whether several calls on parts of the inputs are sure to give the files of one call on all.
bool built_in_is_separable(const BuiltIn *built_in, Str parameter);

// Whether the parameter names a file for the generator to read, which no request would show.
bool built_in_reads_files(Str parameter);

extern const BuiltIn BUILT_INS[];
extern const size_t BUILT_IN_COUNT;
