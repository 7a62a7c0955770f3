// This process, and what ends it: Ctrl+C, Ctrl+Break, or the closing of its console.
#include "os/native.h"
#include "os/windows/win32.h"

unsigned native_process_id(void) {
  return GetCurrentProcessId();
}

void native_yield(void) {
  SwitchToThread();
}

static void (*interrupt_handler)(int number);

// This runs on a thread of its own, and the process ends when it returns. So if the handler leaves
// the cleaning up to another thread, it waits for that one to end the process.
static BOOL WINAPI on_console_event(DWORD event) {
  interrupt_handler((int)event + 1);
  Sleep(INFINITE);
  return TRUE;
}

void native_catch_interrupts(void (*handler)(int number)) {
  interrupt_handler = handler;
  SetConsoleCtrlHandler(on_console_event, TRUE);
}

_Noreturn void native_die_of(int number) {
  (void)number;
  ExitProcess(STATUS_CONTROL_C_EXIT);
}

// It is a job, which holds the child's own children too; or just the child if none could be made.
void native_stop_child(int child) {
  if (!TerminateJobObject(handle_of(child), STATUS_CONTROL_C_EXIT))
    TerminateProcess(handle_of(child), STATUS_CONTROL_C_EXIT);
}
