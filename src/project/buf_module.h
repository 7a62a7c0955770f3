// Reads the settings of one of buf's modules. Private to buf_config.c.
#pragma once

#include "project/yaml_fields.h"

// Brings a path into the form of a Config's lists. Reports one that leads out of its folder.
bool buf_path_clean(Word *path, Reporter *reporter);

// `module->path` must be set. `top` is the module's own buf.yaml.
void buf_module_read_v1(ConfigModule *module, YamlFields top);

// `own` is the module's entry under `modules`, and `top` the file that it is in.
void buf_module_read_v2(ConfigModule *module, YamlFields own, YamlFields top);
