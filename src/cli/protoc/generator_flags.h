// The flags about generating code, all but --NAME_out, which also chooses the call's mode.
#pragma once

#include "cli/flags.h"
#include "generate/settings.h"

FlagGroup generator_flags(GenerateSettings *settings);

// Adds a --NAME_out, --NAME_opt or --NAME_prefix to the GeneratorFlags that are its target.
FlagTaker generator_flags_take;

// Fills in what the flags have left open about the cache, from the environment and the defaults.
bool generator_flags_finish(GenerateSettings *settings, Reporter *reporter);
