// Spreading work over threads.
#pragma once

#include "base/arena.h"

#include <stdatomic.h>

enum { MOST_THREADS = 256 };

// How many threads to use for work that is worth `useful` of them; at least 1. The limit is `jobs`,
// or if that is 0, the CPUs that this process may use: its affinity, and its container's quota.
// Where memory is limited there are fewer, whatever `jobs` says.
unsigned threads_for(uint64_t useful, unsigned jobs);

// `arena` is the thread's own, and `index` counts the threads from 0.
typedef void ThreadWork(void *context, Arena *arena, unsigned index);

// Runs `work` on up to `count` threads, the caller's among them, and waits for all. There may be
// fewer, so the work must be claimed from something shared, not divided by index. Each thread's
// arena is a child of `arena`; if one runs out of memory, so does `arena`, after the others end.
void threads_run(Arena *arena, unsigned count, ThreadWork *work, void *context);

typedef void ItemWork(void *context, Arena *arena, size_t item);

// Calls `work` for each item below `item_count`, on up to `thread_count` threads.
void threads_for_each(Arena *arena, unsigned thread_count, size_t item_count, ItemWork *work,
                      void *context);

// Lets threads through one at a time, in the order of their tickets: 0, 1, 2, with none left out.
typedef struct Turnstile Turnstile;

Turnstile *turnstile_new(Arena *arena);
void turnstile_enter(Turnstile *turnstile, size_t ticket);
void turnstile_leave(Turnstile *turnstile);
