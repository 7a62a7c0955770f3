// Descriptor sets and plugin requests as compact text, for the reader of a case file.
//
// This shares no tables with the compiler, and is not what pins a result: the hash is.
#pragma once

#include "base/buffer.h"

typedef enum OutlineKind { OUTLINE_SET, OUTLINE_SOURCE_INFO, OUTLINE_REQUEST } OutlineKind;

void outline_append(Buffer *out, Str bytes, OutlineKind kind);
