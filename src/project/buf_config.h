// Reads buf.yaml and buf.work.yaml. Private to config_load().
#pragma once

#include "project/config.h"

// Fills in the Config from the file at `path`, and from the others of its workspace. With
// `checks_only_its_own`, a version 1 module's neighbours in a workspace are only imported.
bool buf_config_read(Config *config, Str path, bool checks_only_its_own, Reporter *reporter);
