// The membership file has a line for each hierarchy: "ID:CONTROLLERS:PATH".
//
//   0::/pods/a           Version 2, with its files in MOUNT/pods/a.
//   3:cpu,cpuacct:/a     Version 1, with its files in MOUNT/cpu,cpuacct/a.
//
// A group is bound by every group above it, so the least limit on the way up counts. That walk also
// serves a container which is told the host's PATH, but has its own group mounted as the top one.
#include "os/posix/cgroup.h"

#include "base/path.h"
#include "os/file.h"

#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_TEXT = 4096 };

typedef struct Group {
  const char *mount;
  Str controllers, path;
} Group;

// Reads one or two numbers. "max", -1 and a missing file all give 0.
static void read_numbers(const Group *group, const char *name, uint64_t *first, uint64_t *second) {
  char path[LONGEST_TEXT];
  char text[64] = {0};
  snprintf(path, sizeof path, "%s/%.*s%.*s/%s", group->mount, STR_ARG(group->controllers),
           STR_ARG(group->path), name);
  file_read_start(path, text, sizeof text - 1);

  char *rest;
  long long number = strtoll(text, &rest, 10);
  *first = number > 0 ? (uint64_t)number : 0;
  if (second)
    *second = strtoull(rest, NULL, 10);
}

static bool has_controller(const Group *group, const char *wanted) {
  for (Str rest = group->controllers, name; str_split(&rest, ',', &name);)
    if (str_is(name, wanted))
      return true;
  return false;
}

static void apply_group(const Group *group, CgroupLimits *limits) {
  uint64_t quota = 0;
  uint64_t period = 0;
  uint64_t memory = 0;
  if (!group->controllers.size) {
    read_numbers(group, "cpu.max", &quota, &period);
    read_numbers(group, "memory.max", &memory, NULL);
  }
  if (has_controller(group, "cpu"))
    read_numbers(group, "cpu.cfs_quota_us", &quota, NULL);
  if (quota && !period)
    read_numbers(group, "cpu.cfs_period_us", &period, NULL);
  if (has_controller(group, "memory"))
    read_numbers(group, "memory.limit_in_bytes", &memory, NULL);

  if (quota && period)
    limits->cpus = MIN(limits->cpus, (quota - 1) / period + 1);
  if (memory)
    limits->memory = MIN(limits->memory, memory);
}

CgroupLimits cgroup_limits(const char *membership, const char *mount) {
  CgroupLimits limits = {UINT64_MAX, UINT64_MAX};
  char text[LONGEST_TEXT];
  Str lines = {text, file_read_start(membership, text, sizeof text)};

  for (Str line, id; str_split(&lines, '\n', &line);) {
    Group group = {.mount = mount};
    if (!str_split(&line, ':', &id) || !str_split(&line, ':', &group.controllers) || !line.size)
      continue;

    group.path = str_is(line, "/") ? STR("") : line;
    for (; group.path.size; group.path = path_folder(group.path))
      apply_group(&group, &limits);
    apply_group(&group, &limits);
  }
  return limits;
}
