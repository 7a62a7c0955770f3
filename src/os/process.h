// Running other programs. No shell ever reads their arguments. The exception is a batch file on
// Windows, which only cmd.exe can run: it is not started with an argument that cmd.exe would alter.
#pragma once

#include "os/program.h"

// A child that writes more than this to one stream is stopped. No protobuf message is larger.
enum { PROCESS_OUTPUT_LIMIT = INT32_MAX };

// What env and the shells exit with when a command does not exist.
enum { PROCESS_NOT_FOUND_STATUS = 127 };

typedef enum ProcessEnd {
  PROCESS_EXITED,      // `code` is its exit status.
  PROCESS_KILLED,      // `code` is the signal, or on Windows the exception.
  PROCESS_NOT_STARTED, // `code` is an errno value.
  PROCESS_CUT_OFF,     // We stopped it. `code` is an errno value: EFBIG for too much output.
} ProcessEnd;

typedef struct Process {
  // What to run.
  TextList arguments; // The program's name comes first.
  const char *path;   // The file to run; if NULL, it is set by a search of the PATH.
  bool is_plugin;     // So that search is program_find_plugin()'s.
  TextList variables; // Each "NAME=value" is set in its environment.
  const Str *input;   // Its standard input, in pieces. It need not read them.
  size_t input_count;
  bool captures_errors; // Otherwise it shares our standard error.

  // How it went.
  ProcessEnd end;
  int code;
  bool left_input_unread;
  Str output, errors; // Each is followed by a NUL.
} Process;

// Its `path`, or else what the search finds; or NULL.
const char *process_program(Arena *arena, const Process *process);

// Is told how many processes have ended: whenever one does, and several times a second.
typedef struct ProcessWatcher {
  void (*notify)(void *context, size_t ended_count);
  void *context;
} ProcessWatcher;

// Runs the processes in order, up to `most_at_once` at a time, and waits for all. Fewer run at once
// if the system is short of descriptors, processes or memory. Input and output flow together, so no
// size of either can block. A fatal signal to us ends the children too. `watcher` may be NULL.
void process_run_watched(Arena *arena, Process *processes, size_t count, size_t most_at_once,
                         const ProcessWatcher *watcher);

static inline void process_run_all(Arena *arena, Process *processes, size_t count,
                                   size_t most_at_once) {
  process_run_watched(arena, processes, count, most_at_once, NULL);
}

static inline bool process_succeeded(const Process *process) {
  return process->end == PROCESS_EXITED && process->code == 0;
}

// Runs one, and returns whether it succeeded.
bool process_run(Arena *arena, Process *process);

// Why it did not, to follow the program's name: "exited with status 3", "is not on the PATH".
const char *process_failure_text(Arena *arena, const Process *process);
