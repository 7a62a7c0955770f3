// Advice on an import that one of buf.yaml's `deps` may hold. We never download them.
#pragma once

#include "source/tree.h"

// The context is the WordList of the deps.
MissingImportAdvice buf_deps_advise;
