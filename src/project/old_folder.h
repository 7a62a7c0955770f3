// Works out what a folder given to --against is an old copy of.
#pragma once

#include "project/selection.h"

// `paths` are the .proto files in `folder`. Returns a place of the present version.
Str old_folder_find_original(const Selection *selection, Str folder, PathList paths);
