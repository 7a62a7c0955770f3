// Running the jobs: splitting them, asking the cache, and starting what is left.
#pragma once

#include "generate/kind.h"

// Leaves each job done, with its entries, or failed. Diagnostics come in the order of the flags.
bool run_jobs(Generation *g, Reporter *reporter);
