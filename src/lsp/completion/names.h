// Proposing what files declare: first from those that are imported, and then from the rest of the
// workspace, along with the import.
#pragma once

#include "lsp/completion/proposals.h"

// Messages and enums, or extensions, as the expectation asks.
void propose_declared_names(Proposals *proposals);

void propose_import_paths(Proposals *proposals);
