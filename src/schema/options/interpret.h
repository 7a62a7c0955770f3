// The passes over options, in their order. Private to schema/.
#pragma once

#include "schema/lookup/linker.h"

void interpret_standard_options(Linker *l);
void interpret_custom_options(Linker *l);

// Works out the normal form, and checks the targets and lifetimes of what is set.
void finish_options(Linker *l);
