// The files that hold settings: where they are, and their text.
#pragma once

#include "base/path.h"
#include "diag/diagnostic.h"

#define OWN_CONFIG_NAME STR("cproto.txtpb")
#define BUF_CONFIG_NAME STR("buf.yaml")
#define BUF_WORKSPACE_NAME STR("buf.work.yaml")

// The absolute path of the nearest file of that name in the absolute `folder` or above it. The data
// is NULL if there is none.
Str config_file_above(Arena *arena, Str folder, Str name);

// The same for buf.yaml or buf.work.yaml, whichever is nearer.
Str config_file_of_buf_above(Arena *arena, Str folder);

// Returns NULL after reporting that it cannot be read.
Source *config_file_read(Str path, Reporter *reporter);

// The absolute folder, free of links, that the paths in such a file start from.
Str config_file_folder(Arena *arena, Str path);
