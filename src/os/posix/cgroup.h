// The limits that a container puts on this process, through Linux's control groups.
#pragma once

#include <stdint.h>

// UINT64_MAX stands for no limit.
typedef struct CgroupLimits {
  uint64_t cpus;   // Rounded up.
  uint64_t memory; // In bytes.
} CgroupLimits;

// `membership` is the file that lists our groups, and `mount` the folder that holds all groups.
CgroupLimits cgroup_limits(const char *membership, const char *mount);
