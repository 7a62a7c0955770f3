// Generator: what one --X_out flag comes to, with the other flags about X taken into account.
#pragma once

#include "diag/diagnostic.h"
#include "os/process.h"
#include "generate/settings.h"

typedef struct Generator {
  Str name;         // The X.
  const char *flag; // "--X_out", for messages.
  Str location;     // As typed.
  // What stood before the location, and all --X_opt values. Both are followed by a NUL.
  Str own_parameter, options;
  const char *plugin;  // "protoc-gen-X"
  const char *program; // From --plugin, or NULL.
  TextList prefix;     // The words of --X_prefix.
} Generator;

Generator generator_for(Arena *arena, const GenerateSettings *settings, const GeneratorFlag *out);

// The two parts of the parameter, joined.
Str generator_parameter(Arena *arena, const Generator *generator);

// Whether protoc has a generator of this name inside it.
bool generator_is_built_in(Str name);

// Whether there is a plugin to run. If not, a built-in language is handed over to protoc.
bool generator_has_plugin(Arena *arena, const Generator *generator);

// The call of its plugin, but for the input.
Process generator_plugin_process(Arena *arena, const Generator *generator);

// Checks that each --X_opt has a use, and that each --X_prefix is well formed and given once.
bool generator_check_flags(const GenerateSettings *settings, Reporter *reporter);
