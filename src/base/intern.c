// A direct-mapped cache of names.
#include "base/intern.h"

// A larger table would save few copies, and each look at it would miss the cache.
enum { FIRST_SLOT_COUNT = 32, MOST_SLOTS = 2 * 1024 };

Str intern(Interner *interner, Str name, uint32_t hash) {
  // The table grows with the job, so that a small one touches few pages.
  if (interner->misses >= interner->slot_count * 4 && interner->slot_count < MOST_SLOTS) {
    size_t count = interner->slot_count ? interner->slot_count * 8 : FIRST_SLOT_COUNT;
    interner->slots = ARENA_ARRAY(interner->arena, InternSlot, count);
    interner->slot_count = count;
  }

  InternSlot *slot = &interner->slots[hash & (interner->slot_count - 1)];
  Str known = {slot->data, slot->size};
  if (slot->hash == hash && known.data && str_equal(known, name))
    return known;

  Str copy = str_copy(interner->arena, name);
  *slot = (InternSlot){copy.data, (uint32_t)copy.size, hash};
  interner->misses++;
  return copy;
}
