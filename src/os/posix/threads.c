// POSIX threads, and Linux's ways of limiting a process's CPUs.
#define _GNU_SOURCE // NOLINT: for sched_getaffinity()
#include "os/threads.h"

#include "os/posix/cgroup.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

// musl's default of 128 KiB is too little for deeply nested options.
enum { STACK_SIZE = 4 * 1024 * 1024 };

// A thread needs a stack and huge pages of its own, and glibc sets 64 MiB of addresses aside for
// it. Under a limit, there is one thread for each such amount, which leaves most of it for the
// work.
enum { MEMORY_PER_THREAD = 32 << 20, ADDRESSES_PER_THREAD = 256 << 20 };

static long cpus_allowed(void) {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return CPU_COUNT(&allowed);
#endif
  return sysconf(_SC_NPROCESSORS_ONLN);
}

static uint64_t resource_limit(int resource) {
  struct rlimit limit;
  bool is_limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_limited ? (uint64_t)limit.rlim_cur : UINT64_MAX;
}

unsigned threads_for(uint64_t useful, unsigned jobs) {
  if (useful < 2 || jobs == 1)
    return 1;

  CgroupLimits container = cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup");
  long allowed = cpus_allowed();
  uint64_t count = jobs ? jobs : MIN((uint64_t)MAX(allowed, 1), container.cpus);

  uint64_t memory = resource_limit(RLIMIT_DATA);
  uint64_t addresses = resource_limit(RLIMIT_AS);
  count = MIN(count, MIN(memory, container.memory) / MEMORY_PER_THREAD);
  count = MIN(count, addresses / ADDRESSES_PER_THREAD);
  return (unsigned)MAX(1, MIN(MIN(useful, count), MOST_THREADS));
}

typedef struct Thread {
  pthread_t handle;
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

static void *thread_main(void *context) {
  Thread *thread = context;
  thread->had_memory = arena_guard(thread->arena, do_work, thread);
  return NULL;
}

static bool start_thread(Thread *thread) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return false;
  bool started = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                 pthread_create(&thread->handle, &attributes, thread_main, thread) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

void threads_run(Arena *arena, unsigned count, ThreadWork *work, void *context) {
  count = MAX(1, MIN(count, MOST_THREADS));
  Thread *threads = ARENA_ARRAY(arena, Thread, count);
  for (unsigned i = 0; i < count; i++) {
    threads[i] = (Thread){.work = work, .context = context, .index = i};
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
  while (had_memory && started < count && start_thread(&threads[started]))
    started++;
  thread_main(&threads[0]);
  had_memory &= threads[0].had_memory;
  for (unsigned i = 1; i < started; i++) {
    pthread_join(threads[i].handle, NULL);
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
  pthread_mutex_t mutex;
  pthread_cond_t moved;
  size_t next_ticket;
};

Turnstile *turnstile_new(Arena *arena) {
  Turnstile *turnstile = ARENA_NEW(arena, Turnstile);
  *turnstile = (Turnstile){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
  return turnstile;
}

void turnstile_enter(Turnstile *turnstile, size_t ticket) {
  pthread_mutex_lock(&turnstile->mutex);
  while (turnstile->next_ticket != ticket)
    pthread_cond_wait(&turnstile->moved, &turnstile->mutex);
}

void turnstile_leave(Turnstile *turnstile) {
  turnstile->next_ticket++;
  pthread_cond_broadcast(&turnstile->moved);
  pthread_mutex_unlock(&turnstile->mutex);
}
