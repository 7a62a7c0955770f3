// Asks git what it ignores, once for each folder that a walk starts at.
#pragma once

#include "diag/diagnostic.h"

typedef struct GitIgnoreCache GitIgnoreCache;

// It lives in the reporter's arena, and reports there if git fails.
GitIgnoreCache *ignored_files_start(Reporter *reporter);

// Whether git ignores this file or folder. The first path that is asked about in a tree must lie
// directly in its top folder. If git ignores that folder itself, someone has asked for it by name,
// so nothing in it counts as ignored.
bool ignored_files_has(GitIgnoreCache *cache, Arena *scratch, Str path);
