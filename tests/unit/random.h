// Seeded numbers for property tests: the same on every machine, and others with CPROTO_SEED=N.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct Random {
  uint64_t state;
} Random;

static inline Random random_seeded(void) {
  const char *seed = getenv("CPROTO_SEED");
  return (Random){seed ? strtoull(seed, NULL, 10) : 1};
}

// Knuth's linear congruential generator. For a count of 0 it gives 0.
static inline size_t random_below(Random *random, size_t count) {
  random->state = random->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return count ? (size_t)(random->state >> 33) % count : 0;
}
