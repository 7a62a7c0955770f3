// Why a child failed, in terms of #! lines and signals.
#include "os/native_child.h"

#include <signal.h>

// The system says "no such file" of a script whose interpreter is missing.
static const char *interpreter_failure_text(Arena *arena, const char *path) {
  char start[256];
  Str line = str_before((Str){start, file_read_start(path, start, sizeof start)}, '\n');
  if (!str_starts_with(line, STR("#!")))
    return "needs a loader that does not exist, so it was built for another system";
  if (str_ends_with(line, STR("\r")))
    return "has a carriage return at the end of its #! line; save it with LF line ends";

  Str interpreter = str_before(str_before(str_trim(str_drop(line, 2)), ' '), '\t');
  return str_format(arena, "needs the interpreter \"%.*s\", which does not exist",
                    STR_ARG(interpreter))
      .data;
}

static const char *start_failure_text(Arena *arena, const Process *process) {
  if (process->code == ENOENT)
    return interpreter_failure_text(arena, process->path);
  if (process->code == EACCES)
    return "is not executable";
  if (process->code == ENOEXEC)
    return "is neither a program for this system nor a script with a #! line";
  return NULL;
}

// With "#!/usr/bin/env NAME" the script does start, and it is env that fails.
static const char *env_failure_text(Arena *arena, const Process *process) {
  char start[256];
  Str line = str_before((Str){start, file_read_start(process->path, start, sizeof start)}, '\n');
  if (str_starts_with(line, STR("#!")) && str_ends_with(line, STR("\r")))
    return interpreter_failure_text(arena, process->path);

  size_t env = str_starts_with(line, STR("#!")) ? str_find(line, STR("/env ")) : STR_NOT_FOUND;
  Str name = env == STR_NOT_FOUND ? STR("") : str_trim(str_drop(line, env + strlen("/env ")));
  name = str_copy(arena, str_before(str_without(name, STR("-S ")), ' '));
  if (name.size && !program_find(arena, name.data))
    return str_format(arena, "needs the interpreter \"%s\", which is not on the PATH", name.data)
        .data;
  return NULL;
}

static const char *signal_text(Arena *arena, int number) {
  static const struct {
    int number;
    const char *text;
  } TEXTS[] = {
      {SIGABRT, "crashed (SIGABRT)"},    {SIGBUS, "crashed (SIGBUS)"},
      {SIGFPE, "crashed (SIGFPE)"},      {SIGILL, "crashed (SIGILL)"},
      {SIGSEGV, "crashed (SIGSEGV)"},    {SIGINT, "was killed (SIGINT)"},
      {SIGKILL, "was killed (SIGKILL)"}, {SIGTERM, "was killed (SIGTERM)"},
  };
  for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
    if (TEXTS[i].number == number)
      return TEXTS[i].text;
  return str_format(arena, "was killed (signal %d)", number).data;
}

const char *child_failure_text(Arena *arena, const Process *process) {
  if (process->end == PROCESS_NOT_STARTED)
    return start_failure_text(arena, process);
  if (process->end == PROCESS_KILLED)
    return signal_text(arena, process->code);
  if (process->end == PROCESS_EXITED && process->code == PROCESS_NOT_FOUND_STATUS)
    return env_failure_text(arena, process);
  return NULL;
}
