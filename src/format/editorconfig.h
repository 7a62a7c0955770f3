// The indentation that .editorconfig files ask for; see https://spec.editorconfig.org.
#pragma once

#include "base/map.h"
#include "diag/diagnostic.h"
#include "format/style.h"

// Remembers the files that it has read. Start one as `EditorConfigs c = {.arena = arena};`.
typedef struct EditorConfigs {
  Arena *arena, *scratch;
  Str current_folder;
  StrMap folders; // From an absolute path to the nearest folder that has such a file.
} EditorConfigs;

// The style for the file at `path`, which need not exist. A setting that cannot be used is passed
// over, with one warning.
FormatStyle editorconfig_style(EditorConfigs *configs, Str path, Reporter *warnings);
