// What CreateProcessW() is given for a Process.
#pragma once

#include "os/process.h"

#include <wchar.h>

// An error of our own: a batch file's path or argument has a character that cmd.exe would act on.
enum { COMMAND_IS_UNSAFE = -100 };

typedef struct Command {
  const wchar_t *program;
  wchar_t *line;
  wchar_t *environment; // NULL for our own.
} Command;

// Returns 0, COMMAND_IS_UNSAFE, or E2BIG if the line would be too long.
int command_for(Arena *arena, const Process *process, Command *command);
