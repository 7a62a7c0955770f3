// protoc's command line: what the program does when it is given no command.
#pragma once

#include "cli/workspace.h"

// `has_commands` says whether the help and the errors may mention cproto's commands.
bool protoc_run(Workspace *w, bool has_commands);
