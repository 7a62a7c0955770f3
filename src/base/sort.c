// Merge sort.
#include "base/sort.h"

#include "base/str.h"

int compare_strs(const void *a, const void *b) {
  return str_compare(*(const Str *)a, *(const Str *)b);
}

typedef struct Sorter {
  Arena *scratch;
  char *spare; // Room for the left half of a merge.
  size_t spare_size, item_size;
  Comparison *compare;
} Sorter;

static void sort_range(Sorter *s, char *items, size_t count) {
  if (count < 2)
    return;

  size_t size = s->item_size;
  size_t left_size = count / 2 * size;
  char *right = items + left_size;
  sort_range(s, items, count / 2);
  sort_range(s, right, count - count / 2);
  if (s->compare(right - size, right) <= 0)
    return;

  if (!s->spare)
    s->spare = arena_alloc(s->scratch, s->spare_size);
  char *left = memcpy(s->spare, items, left_size);
  const char *left_end = left + left_size;
  const char *right_end = items + count * size;
  for (; left < left_end; items += size) {
    char **next = right < right_end && s->compare(right, left) < 0 ? &right : &left;
    memcpy(items, *next, size);
    *next += size;
  }
}

void sort_stable(Arena *scratch, void *items, size_t count, size_t item_size, Comparison *compare) {
  uint64_t small[64];
  Sorter sorter = {.scratch = scratch,
                   .spare_size = count / 2 * item_size,
                   .item_size = item_size,
                   .compare = compare};

  if (sorter.spare_size <= sizeof small)
    sorter.spare = (char *)small;
  sort_range(&sorter, items, count);
}
