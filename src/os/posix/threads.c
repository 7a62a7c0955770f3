// POSIX threads, and each system's ways of limiting a process's CPUs and memory.
#define _GNU_SOURCE // NOLINT: for sched_getaffinity()
#include "os/native_threads.h"
#include "os/posix/cgroup.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

// ---- Limits ----

// The C libraries of macOS and the BSDs answer sysconf() from the kernel's count of active CPUs.
static long cpus_allowed(void) {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return CPU_COUNT(&allowed);
#endif
  return sysconf(_SC_NPROCESSORS_ONLN);
}

static uint64_t size_of_limit(struct rlimit limit) {
  return limit.rlim_cur == RLIM_INFINITY ? UINT64_MAX : (uint64_t)limit.rlim_cur;
}

Allowance native_allowance(void) {
  struct rlimit memory = {.rlim_cur = RLIM_INFINITY};
  struct rlimit addresses = memory;
  getrlimit(RLIMIT_DATA, &memory);
#ifdef RLIMIT_AS // OpenBSD has none.
  getrlimit(RLIMIT_AS, &addresses);
#endif

  CgroupLimits container = cgroup_limits("/proc/self/cgroup", "/sys/fs/cgroup");
  long cpus = cpus_allowed();
  return (Allowance){.cpus = MIN((uint64_t)MAX(cpus, 1), container.cpus),
                     .memory = MIN(size_of_limit(memory), container.memory),
                     .addresses = size_of_limit(addresses)};
}

// ---- Threads ----

// A pthread_t may be a number or a pointer, so it is copied as bytes.
_Static_assert(sizeof(pthread_t) <= sizeof(uint64_t), "a NativeThread has room for its handle");

static void *thread_main(void *context) {
  const NativeThread *thread = context;
  thread->run(thread->context);
  return NULL;
}

bool native_thread_start(NativeThread *thread) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0)
    return false;

  pthread_t handle;
  bool started = pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE) == 0 &&
                 pthread_create(&handle, &attributes, thread_main, thread) == 0;
  if (started)
    memcpy(&thread->handle, &handle, sizeof(pthread_t));

  pthread_attr_destroy(&attributes);
  return started;
}

void native_thread_join(NativeThread *thread) {
  pthread_t handle;
  memcpy(&handle, &thread->handle, sizeof(pthread_t));
  pthread_join(handle, NULL);
}

// ---- Monitors ----

struct Monitor {
  pthread_mutex_t mutex;
  pthread_cond_t changed;
};

Monitor *monitor_new(Arena *arena) {
  Monitor *monitor = ARENA_NEW(arena, Monitor);
  *monitor = (Monitor){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
  return monitor;
}

void monitor_lock(Monitor *monitor) {
  pthread_mutex_lock(&monitor->mutex);
}

void monitor_wait(Monitor *monitor) {
  pthread_cond_wait(&monitor->changed, &monitor->mutex);
}

void monitor_wake_all_and_unlock(Monitor *monitor) {
  pthread_cond_broadcast(&monitor->changed);
  pthread_mutex_unlock(&monitor->mutex);
}
