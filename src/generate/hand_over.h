// Handing a built-in language over to an installed protoc.
//
// protoc reads the compiled files as a set on its standard input, and writes an archive in a
// scratch folder. The entries then count as a plugin's response, so insertions, --dependency_out
// and safe writing work as for any generator.
#pragma once

#include "generate/kind.h"

// Reports, and returns false, if this very call is another cproto's hand-over.
bool hand_over_check_caller(const GenerateSettings *settings, Reporter *reporter);

// Whether --protoc or CPROTO_PROTOC says "none".
bool hand_over_is_forbidden(const GenerateSettings *settings);

// Whether the user has named a protoc, or the PATH has one that is not cproto.
bool hand_over_has_protoc(Generation *g);
