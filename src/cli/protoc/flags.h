// What a call in protoc's manner asks for, and the flags that say it.
#pragma once

#include "cli/coding.h"
#include "cli/workspace.h"
#include "compile/input_checks.h"
#include "generate/generate.h"

typedef enum ProtocMode { MODE_GENERATE, MODE_CODE, MODE_FREE_NUMBERS } ProtocMode;

// The data of a path that was not given is NULL.
typedef struct ProtocCall {
  ProtocMode mode;
  const char *mode_flag; // The first flag that chose the mode; NULL if none has.
  PathList sets_in;
  Str set_out, dependency_out, defaults_out;
  Edition defaults_minimum, defaults_maximum;
  bool includes_imports, includes_source_info, retains_options;
  bool keeps_unchanged, only_checks;
  bool has_fatal_warnings;
  ConfigChoice config;
  InputChecks checks;
  GenerateSettings generate;
  CodingRequest coding;
} ProtocCall;

// Reads `w->arguments`, and checks that the flags make sense together. Roots go into the compiler
// and inputs into `w->project.paths`.
FlagsOutcome protoc_flags_parse(Workspace *w, bool has_commands, ProtocCall *call);
