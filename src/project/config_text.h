// Reads cproto.txtpb. Private to config_load().
#pragma once

#include "project/config.h"

// Reads `config->source` into the Config and its one module. `spare` compiles the schema.
bool config_text_read(Config *config, Compiler *spare, Reporter *reporter);
