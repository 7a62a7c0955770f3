// Finds where a root was in the old version, if its folder has been renamed since.
#pragma once

#include "project/selection.h"

// Whether the root holds inputs, but none of the old files.
bool old_roots_is_new(const Selection *selection, size_t root, OldFileList files);

// The place that a new root seems to have had. The data is NULL if there is none.
Str old_roots_find(const Selection *selection, size_t root, OldFileList files);
