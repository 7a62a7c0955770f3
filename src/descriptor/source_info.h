// SourceCodeInfo: where each part of a file stands, and its comments.
#pragma once

#include "base/buffer.h"
#include "model/model.h"

// Appends the locations of a file that has been parsed from `source` and linked without error.
void source_info_append(Buffer *out, Arena *scratch, Source *source, const AstFile *ast);

// Appends `file->source_info` without the locations of what the normal form of options leaves out.
void source_info_append_stripped(Buffer *out, const File *file);
