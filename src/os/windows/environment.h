// The environment in UTF-8.
#pragma once

#include "base/str.h"

// Each "NAME=value" is followed by a NUL, and the last by two.
const char *environment_block(void);

// The value of a variable, whose name may be in any case; NULL if it is not set.
const char *environment_find(Str name);
