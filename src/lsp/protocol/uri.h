// Between `file:` URIs and absolute paths.
//
//   file:///My%20Dir/a+b.proto     /My Dir/a+b.proto
//   file:///c%3A/a.proto           C:/a.proto              on Windows
//   file://host/share/a.proto      //host/share/a.proto    on Windows
#pragma once

#include "base/str.h"

// The result is followed by a NUL. Its data is NULL if the URI names no file of this system.
Str uri_to_path(Arena *arena, Str uri);

Str uri_from_path(Arena *arena, Str path);
