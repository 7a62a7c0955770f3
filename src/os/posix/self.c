// This process, and the signals that end it.
//
// A signal that is ignored stays ignored. SIGXFSZ is made harmless, so that the write which caused
// it fails with EFBIG.
#include "os/native.h"

#include <sched.h>
#include <signal.h>
#include <unistd.h>

unsigned native_process_id(void) {
  return (unsigned)getpid();
}

void native_yield(void) {
  sched_yield();
}

// Unlike SIG_IGN, a handler is not passed on to children.
static void do_nothing(int number) {
  (void)number;
}

static void catch_signal(int number, void (*handler)(int number)) {
  struct sigaction before;
  if (sigaction(number, NULL, &before) != 0 || before.sa_handler != SIG_DFL)
    return;

  struct sigaction ours = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_NODEFER};
  sigemptyset(&ours.sa_mask);
  sigaction(number, &ours, NULL);
}

void native_catch_interrupts(void (*handler)(int number)) {
  static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};
  FOR_EACH(const int, number, FATAL_SIGNALS, COUNT_OF(FATAL_SIGNALS))
    catch_signal(*number, handler);
  catch_signal(SIGXFSZ, do_nothing);
}

_Noreturn void native_die_of(int number) {
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
  (void)raise(number);
  _exit(128 + number); // Only process 1 of a container survives its own signal.
}

void native_stop_child(int child) {
  kill(child, SIGTERM);
}
