// --encode, --decode and --decode_raw: one message, from standard input to standard output.
#pragma once

#include "compile/compiler.h"

typedef enum CodingMode { CODING_ENCODE, CODING_DECODE, CODING_DECODE_RAW } CodingMode;

typedef struct CodingRequest {
  CodingMode mode;
  Str type_name;         // Not for CODING_DECODE_RAW.
  bool is_deterministic; // --deterministic_output
  bool searches_sets;    // There is --descriptor_set_in and no root, so all of the sets count.
} CodingRequest;

// The compiler has compiled the named inputs, if there are any; CODING_DECODE_RAW uses only its
// arena. Diagnostics go to `reporter`, which is not the compiler's, for the caller to print.
bool coding_run(Compiler *compiler, const CodingRequest *request, Reporter *reporter);
