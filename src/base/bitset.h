// A set of small integers that grows as needed. A zeroed Bitset is empty.
#pragma once

#include "base/arena.h"

typedef struct Bitset {
  uint64_t *words;
  size_t word_count;
} Bitset;

static inline bool bitset_has(const Bitset *set, uint32_t member) {
  return member / 64 < set->word_count && (set->words[member / 64] >> member % 64 & 1);
}

static inline void bitset_widen(Arena *arena, Bitset *set, size_t word_count) {
  if (word_count <= set->word_count)
    return;
  uint64_t *words = ARENA_ARRAY(arena, uint64_t, word_count);
  if (set->word_count)
    memcpy(words, set->words, set->word_count * sizeof *words);
  *set = (Bitset){words, word_count};
}

static inline void bitset_add(Arena *arena, Bitset *set, uint32_t member) {
  if (member / 64 >= set->word_count)
    bitset_widen(arena, set, member / 64 + 1 + set->word_count / 4);
  set->words[member / 64] |= UINT64_C(1) << member % 64;
}

static inline void bitset_add_all(Arena *arena, Bitset *set, const Bitset *other) {
  bitset_widen(arena, set, other->word_count);
  for (size_t i = 0; i < other->word_count; i++)
    set->words[i] |= other->words[i];
}

static inline void bitset_clear(Bitset *set) {
  if (set->word_count)
    memset(set->words, 0, set->word_count * sizeof *set->words);
}
