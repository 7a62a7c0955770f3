// What to undo if a signal, or Ctrl+C on Windows, ends the process: temporary files, new folders
// and child processes.
//
// The handlers are installed by the first interrupt_defer(). They undo everything on the list,
// newest first, and then let the signal take its course.
#pragma once

typedef enum UndoKind { UNDO_NOTHING, UNDO_FILE, UNDO_FOLDER, UNDO_PROCESS } UndoKind;

// A zeroed Undo is not on the list.
typedef struct Undo Undo;
struct Undo {
  UndoKind kind;
  int process; // For native_stop_child().
  const char *path;
  Undo *older, *newer;
};

// Holds signals back, without a system call, so that making a thing and listing it are one step.
// Several threads may do so at once, but calls do not nest. Nothing in between may allocate from an
// arena or wait for another process.
void interrupt_defer(void);
void interrupt_allow(void);

// The rest are called between those two. `undo` must stay in place while it is on the list.
void undo_add(Undo *undo, Undo what);

// Both take it off the list, and do nothing if it is not there.
void undo_cancel(Undo *undo);
void undo_now(Undo *undo);
