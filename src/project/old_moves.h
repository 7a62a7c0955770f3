// Follows definitions back to old files that lie outside the paths given.
#pragma once

#include "project/old_version.h"

// Both versions must have been compiled. Adds to the old one's inputs the files that held what is
// now in the present inputs. Returns whether there were any, so that it must be compiled again.
bool old_moves_follow(Project *project, OldVersion *old);
