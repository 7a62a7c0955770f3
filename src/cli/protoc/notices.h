// What --notices prints.
#pragma once

#include "base/str.h"

// cproto's licence, and the credit for the little in it that others wrote.
extern const Str NOTICES;
