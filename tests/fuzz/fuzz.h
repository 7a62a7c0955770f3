// What libFuzzer calls, and the way from there to a property check.
#pragma once

#include "harness/properties.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline int fuzz_check(Finding (*check)(Arena *, Str), const uint8_t *data, size_t size) {
  Arena arena = {0};
  const char *fault = check(&arena, (Str){(const char *)data, size}).fault;
  if (fault) {
    fprintf(stderr, "%s\n", fault);
    abort();
  }
  arena_release(&arena);
  return 0;
}
