// Transparent huge pages on Linux; nothing elsewhere.
#define _DEFAULT_SOURCE // NOLINT: for madvise()
#include "os/pages.h"

#include <sys/mman.h>

void pages_advise_huge(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
  (void)madvise(start, size, MADV_HUGEPAGE);
#else
  (void)start;
  (void)size;
#endif
}
