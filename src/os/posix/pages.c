// Transparent huge pages on Linux; plain memory elsewhere.
#define _DEFAULT_SOURCE // NOLINT: for madvise()
#include "os/pages.h"

#include <stdlib.h>
#include <sys/mman.h>

void *pages_allocate_huge(size_t alignment, size_t size) {
  void *start = aligned_alloc(alignment, size);
#ifdef MADV_HUGEPAGE
  if (start)
    (void)madvise(start, size, MADV_HUGEPAGE);
#endif
  return start;
}
