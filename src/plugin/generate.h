// Code generation: runs what the --X_out flags ask for, and stages the files that come of it.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"
#include "os/output.h"

// One flag with its value as typed, followed by a NUL. For --go_opt=a=b, that is "go" and "a=b".
typedef struct GeneratorFlag {
  Str name, value;
} GeneratorFlag;

typedef VECTOR(GeneratorFlag) GeneratorFlags;

// Each list is in the order of the command line. Zero is the default of everything.
typedef struct GenerateSettings {
  GeneratorFlags outs;     // --X_out=[PARAMETER:]LOCATION
  GeneratorFlags options;  // --X_opt=PARAMETER
  GeneratorFlags prefixes; // --X_prefix=COMMAND
  VECTOR(Str) plugins;     // --plugin=[protoc-gen-X=]FILE, each followed by a NUL
  const char *protoc;      // --protoc=FILE
  bool allows_escape;      // --unsafe_allow_out_dir_escape
  bool traces;             // --enable_codegen_trace
  bool allows_any_edition; // --experimental_editions
  unsigned jobs;           // The most generators that run at once; 0 for the default.
} GenerateSettings;

// Checks what can be checked before compiling: that each --X_opt has a use, and that each
// --X_prefix is well formed and given once. Reports why not.
bool generate_check_settings(const GenerateSettings *settings, Reporter *reporter);

// Whether an input of this name is spared the checks of its edition, as protoc spares its own.
bool generate_skips_edition_checks(Str file_name);

// The generated files as --dependency_out names them, in its order.
typedef VECTOR(Str) GeneratedNames;

// Runs every generator over `schema`, which must have been compiled with source info, and stages
// their files in `batch` for the caller to commit. On failure it reports why, and the caller
// abandons the batch. Memory comes from the reporter's arena.
bool generate_run(const GenerateSettings *settings, const Schema *schema, OutputBatch *batch,
                  GeneratedNames *names, Reporter *reporter);
