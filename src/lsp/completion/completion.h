// Completion. expectation.h says what may stand at the cursor, and proposals.h ranks what is found.
#pragma once

#include "lsp/features/request.h"

RequestHandler lsp_completion;
