// Transparent huge pages on Linux; nothing elsewhere.
#define _DEFAULT_SOURCE // NOLINT: for madvise()
#include "os/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

void pages_advise_huge(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
  size_t into_page = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
  (void)madvise((char *)start - into_page, size + into_page, MADV_HUGEPAGE);
#else
  (void)start;
  (void)size;
#endif
}
