// Edits as a unified diff.
#pragma once

#include "base/buffer.h"
#include "edit/edit.h"

// Appends the diff of a settled list, for `patch -p0`; nothing if the edits change nothing. Its
// lines are the file's own bytes, whatever the encoding.
void diff_append(Buffer *out, const EditList *edits, const char *path);
