// Rules that a build system lays on the inputs: what they may import, and that they have no
// services.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"

// The data of either is NULL if its flag was not given.
typedef struct AllowedImports {
  Str names;   // Separated by colons.
  Str message; // With %s for the import's name.
} AllowedImports;

typedef struct InputChecks {
  AllowedImports imports, option_imports;
  bool forbids_services;
} InputChecks;

bool input_checks_run(const InputChecks *checks, const Schema *schema, Reporter *reporter);
