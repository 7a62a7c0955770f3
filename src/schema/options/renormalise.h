// Bringing the normal form of options up to date once every file is linked. Private to schema/.
#pragma once

#include "model/model.h"

// `standard` is the built-in descriptor.proto. With `is_all_stale`, the caller knows of a reason to
// doubt every file.
void renormalise_options(Arena *arena, const Schema *schema, const File *standard,
                         bool is_all_stale, unsigned thread_count);
