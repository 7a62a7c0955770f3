// --languages, as `migrate` and `features` take it.
#pragma once

#include "cli/flags.h"

// Takes a list such as "cpp,java". The target is an array of bool, by Language.
FlagTaker flag_take_languages;
