// Advice on a run that has failed, about settings that would have helped.
#pragma once

#include "project/project.h"

// If no configuration was chosen or found but one of buf's is near, puts a note to pass it before
// all else that the project's reporter holds.
void advice_on_buf_config(Project *project);

// Of the compiler's errors, those about a name that a walk has found in two files get advice on
// leaving one out.
void advice_on_copies(Project *project);
