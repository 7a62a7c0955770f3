// Spreading work over threads, each with an arena of its own.
#include "os/threads.h"

#include "os/native_threads.h"

// A thread needs a stack and huge pages of its own, and glibc sets 64 MiB of addresses aside for
// it. Under a limit, there is one thread for each such amount, which leaves most of it for the
// work.
enum { MEMORY_PER_THREAD = 32 << 20, ADDRESSES_PER_THREAD = 256 << 20 };

unsigned threads_for(uint64_t useful, unsigned jobs) {
  if (useful < 2 || jobs == 1)
    return 1;

  Allowance allowance = native_allowance();
  uint64_t count = jobs ? jobs : allowance.cpus;
  count = MIN(count, allowance.memory / MEMORY_PER_THREAD);
  count = MIN(count, allowance.addresses / ADDRESSES_PER_THREAD);
  return (unsigned)MAX(1, MIN(MIN(useful, count), MOST_THREADS));
}

typedef struct Thread {
  NativeThread native;
  ThreadWork *work;
  void *context;
  Arena *arena;
  unsigned index;
  bool had_memory;
} Thread;

static void do_work(void *context) {
  const Thread *thread = context;
  thread->work(thread->context, thread->arena, thread->index);
}

static void thread_main(void *context) {
  Thread *thread = context;
  thread->had_memory = arena_guard(thread->arena, do_work, thread);
}

void threads_run(Arena *arena, unsigned count, ThreadWork *work, void *context) {
  count = MAX(1, MIN(count, MOST_THREADS));
  Thread *threads = ARENA_ARRAY(arena, Thread, count);
  for (unsigned i = 0; i < count; i++) {
    threads[i] = (Thread){
        .native = {thread_main, &threads[i], 0}, .work = work, .context = context, .index = i};
    threads[i].arena = arena_child(arena);
    (void)arena_alloc(arena, 128); // Keeps the arenas' cursors on different cache lines.
  }

  // Nothing jumps from here to the end, so each pool that is lent is returned.
  bool had_memory = true;
  for (unsigned i = 1; i < count; i++) {
    threads[i].arena->pool = block_pool_lend(arena->pool);
    had_memory &= !arena->pool || threads[i].arena->pool;
  }

  unsigned started = 1;
  while (had_memory && started < count && native_thread_start(&threads[started].native))
    started++;
  thread_main(&threads[0]);

  had_memory &= threads[0].had_memory;
  for (unsigned i = 1; i < started; i++) {
    native_thread_join(&threads[i].native);
    had_memory &= threads[i].had_memory;
  }

  for (unsigned i = 1; i < count; i++)
    block_pool_return(threads[i].arena->pool);
  if (!had_memory)
    arena_exhausted(arena);
}

typedef struct ItemLoop {
  ItemWork *work;
  void *context;
  size_t count, batch_size;
  atomic_size_t next;
} ItemLoop;

static void run_items(void *context, Arena *arena, unsigned index) {
  (void)index;
  ItemLoop *loop = context;
  for (size_t first; (first = atomic_fetch_add(&loop->next, loop->batch_size)) < loop->count;)
    for (size_t item = first; item < MIN(first + loop->batch_size, loop->count); item++)
      loop->work(loop->context, arena, item);
}

void threads_for_each(Arena *arena, unsigned thread_count, size_t item_count, ItemWork *work,
                      void *context) {
  ItemLoop loop = {work, context, item_count, 1 + item_count / 512, 0};
  threads_run(arena, (unsigned)MIN(thread_count, item_count), run_items, &loop);
}

struct Turnstile {
  Monitor *monitor;
  size_t next_ticket;
};

Turnstile *turnstile_new(Arena *arena) {
  Turnstile *turnstile = ARENA_NEW(arena, Turnstile);
  turnstile->monitor = monitor_new(arena);
  return turnstile;
}

void turnstile_enter(Turnstile *turnstile, size_t ticket) {
  monitor_lock(turnstile->monitor);
  while (turnstile->next_ticket != ticket)
    monitor_wait(turnstile->monitor);
}

void turnstile_leave(Turnstile *turnstile) {
  turnstile->next_ticket++;
  monitor_wake_all_and_unlock(turnstile->monitor);
}
