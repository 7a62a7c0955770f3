// Windows threads, and the limits that a job object puts on this process.
#include "os/native_threads.h"
#include "os/windows/win32.h"

#include <process.h>

// ---- Limits ----

static uint64_t cpus_allowed(void) {
  DWORD_PTR ours, all;
  if (GetProcessAffinityMask(GetCurrentProcess(), &ours, &all) && ours && ours != all)
    return (uint64_t)__builtin_popcountll(ours);
  return GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

static uint64_t memory_allowed(void) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION job;
  if (!QueryInformationJobObject(NULL, JobObjectExtendedLimitInformation, &job, sizeof job, NULL))
    return UINT64_MAX;

  DWORD flags = job.BasicLimitInformation.LimitFlags;
  uint64_t for_job = flags & JOB_OBJECT_LIMIT_JOB_MEMORY ? job.JobMemoryLimit : UINT64_MAX;
  uint64_t for_us = flags & JOB_OBJECT_LIMIT_PROCESS_MEMORY ? job.ProcessMemoryLimit : UINT64_MAX;
  return MIN(for_job, for_us);
}

Allowance native_allowance(void) {
  return (Allowance){cpus_allowed(), memory_allowed(), UINT64_MAX};
}

// ---- Threads ----

static unsigned WINAPI thread_main(void *context) {
  const NativeThread *thread = context;
  thread->run(thread->context);
  return 0;
}

bool native_thread_start(NativeThread *thread) {
  thread->handle = _beginthreadex(NULL, THREAD_STACK_SIZE, thread_main, thread,
                                  STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  return thread->handle != 0;
}

void native_thread_join(NativeThread *thread) {
  HANDLE handle = handle_of((int)thread->handle);
  WaitForSingleObject(handle, INFINITE);
  CloseHandle(handle);
}

// ---- Monitors ----

struct Monitor {
  SRWLOCK lock;
  CONDITION_VARIABLE changed;
};

Monitor *monitor_new(Arena *arena) {
  Monitor *monitor = ARENA_NEW(arena, Monitor);
  *monitor = (Monitor){SRWLOCK_INIT, CONDITION_VARIABLE_INIT};
  return monitor;
}

void monitor_lock(Monitor *monitor) {
  AcquireSRWLockExclusive(&monitor->lock);
}

void monitor_wait(Monitor *monitor) {
  SleepConditionVariableSRW(&monitor->changed, &monitor->lock, INFINITE, 0);
}

void monitor_wake_all_and_unlock(Monitor *monitor) {
  WakeAllConditionVariable(&monitor->changed);
  ReleaseSRWLockExclusive(&monitor->lock);
}
