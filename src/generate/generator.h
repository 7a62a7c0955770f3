// Generator: what one --X_out flag comes to, with the other flags about X taken into account.
#pragma once

#include "diag/diagnostic.h"
#include "generate/settings.h"
#include "os/program.h"

typedef struct Generator {
  Str name;         // The X.
  const char *flag; // "--X_out", for messages.
  Str location;     // As typed.
  // What stood before the location; all --X_opt values; and the two joined. A NUL follows each.
  Str own_parameter, options, parameter;
  const char *plugin;  // "protoc-gen-X"
  const char *program; // From --plugin, or NULL.
  TextList prefix;     // The words of --X_prefix.
  bool is_split;       // --split names it.
} Generator;

Generator generator_for(Arena *arena, const GenerateSettings *settings, const GeneratorFlag *out);

// Checks that each --X_opt and --split has a use, and that each --X_prefix is well formed and given
// once.
bool generator_check_flags(const GenerateSettings *settings, Reporter *reporter);
