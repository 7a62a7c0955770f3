// A stable sort, which qsort() is not. Input that is already in order costs one pass.
#pragma once

#include "base/arena.h"

// Takes pointers to two items, as for qsort().
typedef int Comparison(const void *a, const void *b);

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

// The Comparison of Str items.
int compare_strs(const void *a, const void *b);

// May take a copy of the items from `scratch`.
void sort_stable(Arena *scratch, void *items, size_t count, size_t item_size, Comparison *compare);

// NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers.
#define SORT(scratch, items, count, compare)                                                       \
  sort_stable(scratch, (void *)(items), count, sizeof *(items), compare)
