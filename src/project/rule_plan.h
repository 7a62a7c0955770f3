// What the plans for lint and for breaking have in common.
#pragma once

#include "project/config.h"

// The names that a module's rules start from: those of `use`, or else the default.
WordList rule_plan_names(Arena *arena, const ConfigRules *rules, const char *default_name);

// Reports a name that buf does not have, unless it may be a plugin's. `advice` follows the error.
void rule_plan_refuse_buf_name(const Config *config, Word name, const char *advice,
                               Reporter *reporter);

// One warning for all the rules that the configuration asks for and we cannot check.
void rule_plan_warn_of_unchecked(const Config *config, bool wants_protovalidate,
                                 Reporter *reporter);
