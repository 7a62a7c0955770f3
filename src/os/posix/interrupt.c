// Cleaning up after a fatal signal, which may arrive on any thread.
#include "os/posix/interrupt.h"

#include "base/macros.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <unistd.h>

static const int CAUGHT_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ};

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
    sched_yield();
}

static void unlock(void) {
  atomic_store(&is_locked, false);
}

static void carry_out(const Undo *undo) {
  if (undo->kind == UNDO_FILE)
    unlink(undo->path);
  else if (undo->kind == UNDO_FOLDER)
    rmdir(undo->path);
  else if (undo->kind == UNDO_PROCESS)
    kill(undo->process, SIGTERM);
}

// The count stays at DYING, so no other thread can make a new file meanwhile.
static void die_if_signalled(void) {
  int number = atomic_load(&pending_signal);
  int nobody = 0;
  if (!number || !atomic_compare_exchange_strong(&deferring_count, &nobody, DYING))
    return;

  for (const Undo *undo = newest; undo; undo = undo->older)
    carry_out(undo);
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
  (void)raise(number);
  _exit(128 + number); // Only process 1 of a container survives its own signal.
}

static void on_signal(int number) {
  if (number == SIGXFSZ)
    return;
  atomic_store(&pending_signal, number);
  die_if_signalled();
}

static void install_handlers(void) {
  struct sigaction ours = {.sa_handler = on_signal, .sa_flags = SA_RESTART | SA_NODEFER};
  sigemptyset(&ours.sa_mask);
  FOR_EACH(const int, number, CAUGHT_SIGNALS, COUNT_OF(CAUGHT_SIGNALS)) {
    struct sigaction before;
    if (sigaction(*number, NULL, &before) == 0 && before.sa_handler == SIG_DFL)
      sigaction(*number, &ours, NULL);
  }
}

// Once a signal is pending no thread may join, or the count might never reach 0.
static bool try_to_defer(void) {
  int count = atomic_load(&deferring_count);
  return count != DYING && !atomic_load(&pending_signal) &&
         atomic_compare_exchange_strong(&deferring_count, &count, count + 1);
}

void interrupt_defer(void) {
  while (!try_to_defer())
    sched_yield();

  lock();
  if (!has_handlers)
    install_handlers();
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
