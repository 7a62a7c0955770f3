// Cleaning up after a fatal signal, which may arrive on any thread.
#include "os/interrupt.h"

#include "os/native.h"

#include <stdatomic.h>

// A handler cannot wait for the threads that are holding signals back, so it leaves its signal in
// `pending_signal` for the last of them to find.
enum { DYING = -1 };
static atomic_int pending_signal;
static atomic_int deferring_count; // Or DYING.

// Those threads take turns at the two variables after this one.
static atomic_bool is_locked;
static Undo *newest;
static bool has_handlers;

static void lock(void) {
  while (atomic_exchange(&is_locked, true))
    native_yield();
}

static void unlock(void) {
  atomic_store(&is_locked, false);
}

static void carry_out(const Undo *undo) {
  if (undo->kind == UNDO_FILE)
    file_remove(undo->path);
  else if (undo->kind == UNDO_FOLDER)
    native_remove_folder(undo->path);
  else if (undo->kind == UNDO_PROCESS)
    native_stop_child(undo->process);
}

// The count stays at DYING, so no other thread can make a new file meanwhile.
static void die_if_signalled(void) {
  int number = atomic_load(&pending_signal);
  int nobody = 0;
  if (!number || !atomic_compare_exchange_strong(&deferring_count, &nobody, DYING))
    return;

  for (const Undo *undo = newest; undo; undo = undo->older)
    carry_out(undo);
  native_die_of(number);
}

static void on_signal(int number) {
  atomic_store(&pending_signal, number);
  die_if_signalled();
}

// Once a signal is pending no thread may join, or the count might never reach 0.
static bool try_to_defer(void) {
  int count = atomic_load(&deferring_count);
  return count != DYING && !atomic_load(&pending_signal) &&
         atomic_compare_exchange_strong(&deferring_count, &count, count + 1);
}

void interrupt_defer(void) {
  while (!try_to_defer())
    native_yield();

  lock();
  if (!has_handlers)
    native_catch_interrupts(on_signal);
  has_handlers = true;
  unlock();
}

void interrupt_allow(void) {
  atomic_fetch_sub(&deferring_count, 1);
  die_if_signalled();
}

void undo_add(Undo *undo, Undo what) {
  lock();
  *undo = what;
  undo->older = newest;
  if (newest)
    newest->newer = undo;
  newest = undo;
  unlock();
}

void undo_cancel(Undo *undo) {
  if (undo->kind == UNDO_NOTHING)
    return;

  lock();
  if (undo->older)
    undo->older->newer = undo->newer;
  if (undo->newer)
    undo->newer->older = undo->older;
  else
    newest = undo->older;
  undo->kind = UNDO_NOTHING;
  unlock();
}

void undo_now(Undo *undo) {
  carry_out(undo);
  undo_cancel(undo);
}
