// Hashing, tuned for short names. No output may depend on the values.
#pragma once

#include "base/str.h"

static inline uint64_t hash_mix(uint64_t value) {
  value *= UINT64_C(0x9e3779b97f4a7c15);
  return value ^ (value >> 32);
}

static inline uint32_t hash_integer(uint64_t value) {
  return (uint32_t)hash_mix(hash_mix(value));
}

static inline uint64_t hash_load(const char *at, size_t size) {
  uint64_t value = 0;
  memcpy(&value, at, size);
  return value;
}

// The last load overlaps the one before it, which saves a loop over the remaining bytes.
static inline uint32_t hash_str(Str s) {
  uint64_t hash = hash_mix(s.size);
  if (s.size >= 8) {
    for (size_t at = 0; at + 8 < s.size; at += 8)
      hash = hash_mix(hash ^ hash_load(s.data + at, 8));
    hash ^= hash_load(s.data + s.size - 8, 8);
  } else if (s.size >= 4) {
    hash ^= hash_load(s.data, 4) ^ hash_mix(hash_load(s.data + s.size - 4, 4));
  } else {
    for (size_t at = 0; at < s.size; at++)
      hash = hash << 8 ^ (uint8_t)s.data[at];
  }
  return hash_integer(hash);
}
