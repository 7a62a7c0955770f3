// The commands: `cproto NAME ...`. See workspace.h for how to write one.
#pragma once

#include "cli/workspace.h"

typedef ExitStatus CommandMain(Workspace *w);

typedef struct Command {
  const char *name;
  CommandMain *run;
  const char *summary; // One sentence, for `cproto --help`.
} Command;

extern const Command COMMANDS[];
extern const size_t COMMAND_COUNT;

// NULL if there is none of that name.
const Command *command_named(Str name);

// Each is in cli/commands/NAME.c.
CommandMain command_breaking;
CommandMain command_convert;
CommandMain command_features;
CommandMain command_format;
CommandMain command_lint;
CommandMain command_lsp;
CommandMain command_migrate;
CommandMain command_version;
