// Why a child failed, in terms of batch files and exceptions.
#include "os/native_child.h"
#include "os/windows/command.h"

static const char *start_failure_text(int error) {
  if (error == COMMAND_IS_UNSAFE)
    return "is a batch file, and cmd.exe would misread a quote, a \"%\" or a line break in its "
           "path "
           "or arguments; use an .exe";
  if (error == E2BIG)
    return "cannot be given so long a command line";
  if (error == ENOEXEC)
    return "is neither a program for Windows nor a .bat or .cmd file";
  return NULL;
}

static const char *exception_text(Arena *arena, uint32_t number) {
  static const struct {
    uint32_t number;
    const char *text;
  } TEXTS[] = {
      {0xc0000005, "crashed (access violation)"},
      {0xc00000fd, "crashed (stack overflow)"},
      {0xc0000135, "needs a DLL that was not found"},
      {0xc000013a, "was interrupted"},
      {0xc0000409, "crashed (abort)"},
  };
  for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
    if (TEXTS[i].number == number)
      return TEXTS[i].text;
  return str_format(arena, "crashed (exception 0x%08X)", number).data;
}

const char *child_failure_text(Arena *arena, const Process *process) {
  if (process->end == PROCESS_NOT_STARTED)
    return start_failure_text(process->code);
  return process->end == PROCESS_KILLED ? exception_text(arena, (uint32_t)process->code) : NULL;
}
