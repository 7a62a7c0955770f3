// Doing less at once where CPUs, memory or descriptors are limited, and waiting for slow input.
#include "unit.h"

#include "harness/scratch.h"
#include "os/file.h"
#include "os/posix/cgroup.h"
#include "os/process.h"
#include "os/threads.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// `files` holds paths and their texts in turn; "self" is the membership file.
static CgroupLimits limits_of(Arena *arena, const char *const *files) {
  const char *folder = scratch_create(arena);
  for (; *files; files += 2)
    scratch_write(arena, str_format(arena, "%s/%s", folder, files[0]).data, str_from(files[1]));
  CgroupLimits limits = cgroup_limits(str_format(arena, "%s/self", folder).data, folder);
  scratch_remove(arena, folder);
  return limits;
}

#define LIMITS_OF(...) limits_of(*state, (const char *const[]){__VA_ARGS__, NULL})

static void the_least_limit_above_a_nested_group_counts(void **state) {
  CgroupLimits limits = LIMITS_OF("self", "0::/a/b/c\n", "a/b/c/cpu.max", "max 100000\n",
                                  "a/b/cpu.max", "250000 100000\n", "a/cpu.max", "800000 100000\n",
                                  "a/memory.max", "4096\n", "a/b/memory.max", "max\n");
  assert_int_equal(limits.cpus, 3);
  assert_int_equal(limits.memory, 4096);
}

static void version_1_is_read_under_the_hosts_path_too(void **state) {
  CgroupLimits limits =
      LIMITS_OF("self", "5:cpuset:/docker/x\n4:memory:/docker/x\n3:cpu,cpuacct:/docker/x\n0::/\n",
                "cpu,cpuacct/cpu.cfs_quota_us", "50000\n", "cpu,cpuacct/cpu.cfs_period_us",
                "100000\n", "memory/memory.limit_in_bytes", "8192\n");
  assert_int_equal(limits.cpus, 1);
  assert_int_equal(limits.memory, 8192);
}

static void a_group_may_have_no_limit(void **state) {
  assert_true(LIMITS_OF("self", "1:cpu:/\n", "cpu/cpu.cfs_quota_us", "-1\n",
                        "cpu/cpu.cfs_period_us", "100000\n")
                  .cpus == UINT64_MAX);
  assert_true(LIMITS_OF("other", "").cpus == UINT64_MAX);
}

static int status_of(pid_t child) {
  int status;
  return waitpid(child, &status, 0) == child ? status : -1;
}

static void a_limit_on_addresses_means_fewer_threads(void **state) {
  (void)state;
  pid_t child = fork();
  if (child == 0) {
    bool had_many = threads_for(100, 8) == 8;
    setrlimit(RLIMIT_AS, &(struct rlimit){40 << 20, 40 << 20});
    _exit(!had_many || threads_for(100, 8) != 1);
  }
  assert_int_equal(status_of(child), 0);
}

static void processes_wait_for_descriptors(void **state) {
  Process processes[12] = {0};
  FOR_EACH(Process, process, processes, COUNT_OF(processes))
    VECTOR_PUSH(*state, &process->arguments, "cat");

  struct rlimit before;
  getrlimit(RLIMIT_NOFILE, &before);
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){20, before.rlim_max});
  process_run_all(*state, processes, COUNT_OF(processes), COUNT_OF(processes));
  setrlimit(RLIMIT_NOFILE, &before);

  FOR_EACH(const Process, process, processes, COUNT_OF(processes))
    assert_true(process_succeeded(process));
}

static void standard_input_may_be_non_blocking(void **state) {
  int ends[2];
  assert_int_equal(pipe(ends), 0);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  pid_t child = fork();
  if (child == 0) {
    dup2(ends[0], STDIN_FILENO);
    close(ends[1]);
    FileContents contents;
    _exit(file_read_standard_input(*state, 100, &contents) || !str_is(contents.bytes, "late"));
  }

  poll(NULL, 0, 100); // So that the child finds the pipe empty.
  file_write(ends[1], STR("late"));
  close(ends[1]);
  close(ends[0]);
  assert_int_equal(status_of(child), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(the_least_limit_above_a_nested_group_counts),
      UNIT_TEST(version_1_is_read_under_the_hosts_path_too),
      UNIT_TEST(a_group_may_have_no_limit),
      UNIT_TEST(a_limit_on_addresses_means_fewer_threads),
      UNIT_TEST(processes_wait_for_descriptors),
      UNIT_TEST(standard_input_may_be_non_blocking),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
