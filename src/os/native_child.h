// What each system supplies for a child process and its pipes; see native.h. Only children_wait()
// and child_finish() ever block. Where another would have to, it fails with EAGAIN.
#pragma once

#include "os/native.h"
#include "os/process.h"

enum {
  PIPE_CHUNK_SIZE = 64 * 1024,
  MOST_CHILDREN = 256, // At one time.
};

typedef struct Child Child;

// Starts `process->path`, which `was_searched` for on the PATH or was given. The child is put on
// the list of interrupt.h. All that is needed from `arena` is taken before anything is opened.
int child_start(Arena *arena, const Process *process, bool was_searched, Child **started);

// Until one of their pipes can be served, or `milliseconds` have passed (-1: no limit).
int children_wait(Child *const *children, size_t count, int milliseconds);

// Sends to its standard input, and drops what has gone from `*unsent`.
int child_send(Child *child, Str *unsent);
void child_close_input(Child *child);

// Takes up to PIPE_CHUNK_SIZE bytes from one of its outputs. `*size` is 0 at the end.
int child_receive(Child *child, StandardStream stream, char *bytes, size_t *size);

// Waits for the child, or with `stops` ends it, and closes the pipes. Sets the `end` and `code` of
// `process`, and whether input was left in the pipe.
int child_finish(Child *child, bool stops, Process *process);

// Why a process failed, where the system knows better words than its `end` and `code`; or NULL.
const char *child_failure_text(Arena *arena, const Process *process);
