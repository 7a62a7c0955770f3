// Finds where a root was in the old version, if its folder has been renamed since.
#pragma once

#include "project/old_modules.h"
#include "project/selection.h"

// Whether the root holds inputs, but none of the old files.
bool old_roots_is_new(const Selection *selection, size_t root, OldFileList files);

// The place that a new root seems to have had. The data is NULL if there is none.
Str old_roots_find(const Selection *selection, size_t root, OldFileList files);

// Whether this is the innermost root that holds the place.
bool old_roots_is_nearest(const Selection *selection, size_t root, Str place);

// The place that a buf module had inside its present one. The data is NULL if it has not moved up.
Str old_roots_find_below(const Selection *selection, size_t root, OldFileList files,
                         OldStore store);
