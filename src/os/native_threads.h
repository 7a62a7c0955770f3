// What each system supplies for threads; see native.h.
#pragma once

#include "base/arena.h"

// musl's default of 128 KiB, and the 512 KiB of macOS, are too little for deeply nested options.
enum { THREAD_STACK_SIZE = 4 * 1024 * 1024 };

// What this process may use. UINT64_MAX stands for no limit.
typedef struct Allowance {
  uint64_t cpus;
  uint64_t memory, addresses; // In bytes.
} Allowance;

Allowance native_allowance(void);

// It must stay in place until it is joined.
typedef struct NativeThread {
  void (*run)(void *context);
  void *context;
  uint64_t handle;
} NativeThread;

bool native_thread_start(NativeThread *thread);
void native_thread_join(NativeThread *thread);

// A lock, and a condition that its holder can wait for. It needs no releasing.
typedef struct Monitor Monitor;

Monitor *monitor_new(Arena *arena);
void monitor_lock(Monitor *monitor);
void monitor_wait(Monitor *monitor);
void monitor_wake_all_and_unlock(Monitor *monitor);
