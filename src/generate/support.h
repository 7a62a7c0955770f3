// Whether a plugin supports what the inputs use.
#pragma once

#include "diag/diagnostic.h"
#include "generate/generator.h"
#include "generate/response.h"
#include "model/model.h"

// The first `optional` field of a proto3 file that is not an extension, or NULL.
const Field *first_proto3_optional(const File *file);

// Reports the first input that the response does not declare support for.
bool support_check(const Generator *generator, const Response *response, FileList inputs,
                   bool allows_any_edition, Reporter *reporter);
