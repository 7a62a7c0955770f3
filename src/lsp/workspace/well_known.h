// The well-known files are inside the program, but an editor can open only what is on the disk. So
// each has a path in the user's cache folder, and is written there when a result points into it.
#pragma once

#include "base/str.h"

// The root that holds them. If the user has no cache folder, it is a name that is not absolute.
Str well_known_folder(Arena *arena);

// The text, padded for scanning. The data is NULL if no well-known file has that import name.
Str well_known_text(Str name);

// Returns whether the file holds that text now.
bool well_known_write(Arena *arena, Str path, Str text);
