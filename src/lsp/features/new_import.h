// Adding an import statement where a person would put it.
#pragma once

#include "edit/edit.h"
#include "model/model.h"

// It goes among the other imports, in order of name; or else below the package or the syntax.
void new_import_add(EditList *edits, const File *model, Str name);
